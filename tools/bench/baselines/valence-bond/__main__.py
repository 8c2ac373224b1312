"""A spin-coupled singlet with all orbitals active: CI products as sparse and dense matrix products, and L-BFGS."""

from itertools import combinations, product
from typing import Any

import numpy as np
from harness import serve
from scipy import optimize, sparse


def read_fcidump(path: str) -> tuple[float, np.ndarray, np.ndarray]:
    with open(path, encoding="ascii") as file:
        rows = np.loadtxt(file.read().split("&END")[1].splitlines())
    values, indices = rows[:, 0], rows[:, 1:].astype(int) - 1
    n = indices.max() + 1
    h, g = np.zeros((n, n)), np.zeros((n,) * 4)
    two, one = indices[:, 2] >= 0, (indices[:, 2] < 0) & (indices[:, 1] >= 0)
    i, j, k, l = indices[two].T
    for a, b, c, d in [(i, j, k, l), (j, i, k, l), (i, j, l, k), (j, i, l, k)]:
        g[a, b, c, d] = g[c, d, a, b] = values[two]
    i, j = indices[one].T[:2]
    h[i, j] = h[j, i] = values[one]
    return values[indices[:, 0] < 0].sum(), h, g


def transformed(g: np.ndarray, u: np.ndarray) -> np.ndarray:
    for _ in range(4):
        g = np.tensordot(g, u, (0, 0))
    return g


def guess(h: np.ndarray, g: np.ndarray) -> np.ndarray:
    """RHF, Edmiston-Ruedenberg pairs, and their best virtual partners."""
    half = len(h) // 2
    density = np.eye(len(h)) / 2
    for _ in range(30):
        fock = h + 2 * np.tensordot(g, density) - np.tensordot(g, density, ((1, 3), (0, 1)))
        pairs, virtual = np.hsplit(np.linalg.eigh(fock)[1], 2)
        density = pairs @ pairs.T
    for _, (i, j) in product(range(8), combinations(range(half), 2)):
        w = transformed(g, pairs[:, [i, j]])
        a = (w[0, 0, 0, 0] + w[1, 1, 1, 1] - 2 * w[0, 0, 1, 1]) / 4 - w[0, 1, 0, 1]
        angle = np.arctan2(w[0, 0, 0, 1] - w[1, 1, 0, 1], a) / 4
        pairs[:, [i, j]] = pairs[:, [i, j]] @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    orbitals = []
    for pair in pairs.T:
        exchange = np.tensordot(g, np.outer(pair, pair), ((1, 3), (0, 1)))
        virtual = virtual @ np.linalg.eigh(virtual.T @ exchange @ virtual)[1]
        orbitals += [pair + 0.3 * virtual[:, -1], pair - 0.3 * virtual[:, -1]]
        virtual = virtual[:, :-1]
    return np.array(orbitals).T


class Singlet:
    def __init__(self, n: int, pairings: list[list[list[int]]]) -> None:
        self.n = n
        levels = [list(combinations(range(n), k)) for k in range(n // 2 + 1)]
        places = {string: i for level in levels for i, string in enumerate(level)}
        self.levels = [
            (np.array(level), np.array([[places[s[:k] + s[k + 1 :]] for k in range(len(s))] for s in level]))
            for level in levels[1:]
        ]
        strings, count = levels[-1], len(levels[-1])
        links = []
        for j, string in enumerate(strings):
            for k, q in enumerate(string):
                rest = string[:k] + string[k + 1 :]
                for p in set(range(n)) - set(rest):
                    new = tuple(sorted(rest + (p,)))
                    links.append((p, q, places[new], j, (-1) ** (k + new.index(p))))
        self.p, self.q, self.i, self.j, self.sign = np.array(links).T
        self.lower = np.tril_indices(n)
        high = np.maximum(self.p, self.q)
        pair = high * (high + 1) // 2 + np.minimum(self.p, self.q)
        shape = (len(self.lower[0]) * count, count)
        self.excite = sparse.csr_matrix((self.sign.astype(float), (pair * count + self.i, self.j)), shape)
        self.collect = self.excite.T.tocsr()
        rumer = np.zeros((count, len(pairings)))
        for column, pairs in enumerate(pairings):
            for flips in product((0, 1), repeat=len(pairs)):
                alpha = tuple(sorted(pair[flip] for pair, flip in zip(pairs, flips)))
                rumer[places[alpha], column] = (-1) ** (sum(flips) + sum(alpha))
        # Orthonormal, with perfect pairing first.
        self.spin = np.linalg.qr(rumer[:, ::-1])[0]

    def minors(self, t: np.ndarray) -> np.ndarray:
        m = np.ones((1, 1))
        for orbitals, rests in self.levels:
            top, below = t[orbitals[:, 0]], m[rests[:, 0]]
            m = sum((-1) ** k * top[:, orbitals[:, k]] * below[:, rests[:, k]] for k in range(orbitals.shape[1]))
        return m

    def energy(self, x: np.ndarray, effective: np.ndarray) -> tuple[float, np.ndarray]:
        n = self.n
        t = x[: n * n].reshape(n, n)
        m = self.minors(t)
        # The β string is the complement, which has the mirrored place.
        v = (m * (self.spin @ x[n * n :])) @ m[:, ::-1].T
        norm = np.linalg.norm(v)
        v /= norm
        d = (self.excite @ v).reshape(-1, *v.shape)
        d = d + d.transpose(0, 2, 1)
        sigma = self.collect @ (effective @ d.reshape(len(d), -1)).reshape(-1, len(v))
        sigma += sigma.T
        value = np.vdot(v, sigma)
        r = sigma - value * v
        turn = np.bincount(self.p * n + self.q, 4 * self.sign * (r @ v.T)[self.i, self.j]).reshape(n, n)
        by_spin = self.spin.T @ np.einsum("ij,ij->j", m, r @ m[:, ::-1]) * (2 / norm)
        return value, np.concatenate([np.linalg.solve(t, turn.T).T.ravel(), by_spin])


def compute(job: dict[str, Any]) -> np.ndarray:
    constant, h, g = read_fcidump(job["file"])
    n = len(h)
    singlet = Singlet(n, job["pairings"])
    # The one-electron part is folded in with the number operator.
    k = np.multiply.outer(h - np.einsum("prrq->pq", g) / 2, np.eye(n)) / n
    effective = (g + k + k.transpose(2, 3, 0, 1))[singlet.lower][:, singlet.lower[0], singlet.lower[1]] / 2
    start = np.concatenate([guess(h, g).ravel(), np.eye(len(job["pairings"]))[0]])
    if "gradients" in job:
        return np.array([constant + singlet.energy(start, effective)[0] for _ in range(job["gradients"])][:1])
    options = {"gtol": job["tolerance"], "ftol": 0, "maxcor": 50}
    found = optimize.minimize(singlet.energy, start, (effective,), "L-BFGS-B", jac=True, options=options)
    return np.array([constant + found.fun])


serve(compute)
