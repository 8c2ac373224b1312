"""The levels of X3 by contraction in Jacobi coordinates: θ at each (r, R), (r, θ) at each R, all three for each K, then Coriolis."""

import json

import numpy as np
from harness import serve
from scipy.linalg import eigh
from scipy.special import gammaln, lpmv, roots_legendre

HARTREE, MASS = 219474.6313632, 1836.152673426


def sine_grid(start, end, n, mu):
    k = np.arange(1, n + 1)
    u = np.sqrt(2 / (n + 1)) * np.sin(np.pi * np.outer(k, k) / (n + 1))
    return start + (end - start) * k / (n + 1), u * (np.pi * k / (end - start)) ** 2 @ u / (2 * mu)


def potential(fit, distances):
    re = float(fit["re"].split()[0])
    x = np.multiply.outer(np.arange(1, 17) / 16, distances - re).swapaxes(0, 1)
    z = (2 * x[2] - x[0] - x[1]) / 6**0.5 + 1j * (x[1] - x[0]) / 2**0.5
    breathing = (1 - np.exp(-fit["beta"] * x / re)).sum(0) / fit["beta"] / 3**0.5
    powers = [np.cumprod([np.ones_like(breathing)] + [own] * max(t[k] for t in fit["terms"]), 0) for k, own in enumerate([breathing, abs(z)])]
    cosines = {k: np.cos(k * np.angle(z)) for k in {t[2] for t in fit["terms"]}}
    return np.minimum(200000, sum(c * powers[0][n] * powers[1][p] * cosines[k] for n, p, k, c in fit["terms"]).max(0)) / HARTREE


def levels(job):
    (r, along_r), (R, along_R) = sine_grid(0.7, 3.5, 18, MASS / 2), sine_grid(0.1, 2.8, 20, 2 * MASS / 3)
    cosine, weight = roots_legendre(32)
    b, a, c = np.meshgrid(R, r, cosine, indexing="ij")
    V = potential(json.load(open(job["surface"])), np.array([np.sqrt(a * a / 4 + b * b + s * a * b * c) for s in (1, -1)] + [a]))
    over_r, over_R = 1 / (MASS * r * r), 3 / (4 * MASS * R * R)
    middle, last = job["kept"]

    def contract(K, species):
        j = np.array([own for own in range(K, 27 + K) if own % 2 == species])
        P = lpmv(K, j[:, None], cosine) * np.sqrt(np.outer((j + 0.5) * np.exp(gammaln(j - K + 1) - gammaln(j + K + 1)), weight))
        spin = np.multiply.outer(over_R[:, None] + over_r, j * (j + 1)) + (K - K * K) * over_r[:, None]
        e, u = np.linalg.eigh(V[:, :, None] * P @ P.T + spin[..., None] * np.eye(len(j)))
        cut, planes = np.sort(e, None)[min(e.size - 1, 3 * middle)], []
        for point in range(len(R)):
            at, k = np.nonzero(e[point] <= cut)
            rows = u[point, at, :, k]
            values, vectors = np.linalg.eigh(rows @ rows.T * along_r[np.ix_(at, at)] + np.diag(e[point, at, k]))
            spread = np.zeros((len(at), len(r), len(j)))
            spread[np.arange(len(at)), at] = rows
            planes.append((values, vectors.T @ spread.reshape(len(at), len(r) * len(j)), np.full(len(at), point)))
        values, functions, places = (np.concatenate(own) for own in zip(*planes))
        kept = np.argsort(values)[:middle]
        functions, places = functions[kept], places[kept]
        e, shares = np.linalg.eigh(functions @ functions.T * along_R[np.ix_(places, places)] + np.diag(values[kept]))
        return j, e[:last], shares[:, :last], functions.reshape(middle, len(r), len(j)), places

    def elements(bra, ket, factor):
        common = np.intersect1d(bra[0], ket[0])
        left, right = (own[3][:, :, np.isin(own[0], common)] for own in (bra, ket))
        inner = left.reshape(middle, -1) @ (right * np.outer(over_r, factor(common))).reshape(middle, -1).T
        return bra[2].T @ (inner * (bra[4][:, None] == ket[4])) @ ket[2]

    found = []
    for species in (0, 1):
        blocks = [contract(K, species) for K in range(job["jMax"] + 1)]
        rotation = [elements(own, own, np.ones_like) for own in blocks]
        coriolis = [elements(blocks[K + 1], blocks[K], lambda j: np.sqrt(j * (j + 1) - K * (K + 1))) for K in range(job["jMax"])]
        for J in range(job["jMax"] + 1):
            for first in range(min(J, 1) + 1):
                H = np.zeros(((J + 1 - first) * last,) * 2)
                for K in range(first, J + 1):
                    own = slice((K - first) * last, (K - first + 1) * last)
                    H[own, own] = np.diag(blocks[K][1]) + (J * (J + 1) - K * (K + 1)) * rotation[K]
                    if K < J:
                        H[own.stop : own.stop + last, own] = -np.sqrt((J * (J + 1) - K * (K + 1)) * (2 if K == 0 else 1)) * coriolis[K]
                found += list(eigh(H, subset_by_index=[0, 3], check_finite=False)[0] * HARTREE)
    found = np.sort(found)
    return found[found < found[0] + job["maxEnergy"]] - found[0]


serve(levels)
