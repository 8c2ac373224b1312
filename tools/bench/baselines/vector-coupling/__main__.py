"""Atomic Hartree-Fock in NumPy, on finite elements with diagonal potentials, by a coupling operator and DIIS."""

from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigh

from harness import serve

DEGREE = 8


def grid(charge: int, radius: float) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    own = legendre.Legendre.basis(DEGREE)
    x = np.concatenate([[-1], own.deriv().roots(), [1]])
    p = own(x)
    weights = 2 / (DEGREE * (DEGREE + 1) * p**2)
    slopes = p[:, None] / (p * (x[:, None] - x + np.eye(DEGREE + 1))) - np.eye(DEGREE + 1)
    slopes -= np.diag(slopes.sum(1))
    edges = [0.0]
    while edges[-1] < radius:
        edges.append(edges[-1] + 1 / charge + min(1.2 * edges[-1], 4 * edges[-1] ** 0.5))
    n = (len(edges) - 1) * DEGREE + 1
    r, w, stiffness = np.zeros(n), np.zeros(n), np.zeros((n, n))
    for e, (start, end) in enumerate(zip(edges, edges[1:])):
        half, at = (end - start) / 2, slice(e * DEGREE, (e + 1) * DEGREE + 1)
        r[at] = start + half * (x + 1)
        w[at] += half * weights
        stiffness[at, at] += slopes.T @ (weights[:, None] * slopes) / half
    return r[1:-1], w[1:-1], (stiffness / np.sqrt(np.outer(w, w)))[1:-1, 1:-1], edges[-1]


def energies(job: dict[str, Any]) -> np.ndarray:
    charge = job["charge"]
    r, w, laplacian, end = grid(charge, job["radius"])
    kinetic = [(laplacian + np.diag(k * (k + 1) / r**2)) / 2 for k in range(5)]
    scale = r * np.sqrt(w)
    kernels = [(k + 0.5) * np.linalg.inv(t) / np.outer(scale, scale) + (np.outer(r, r) / end**2) ** k / end for k, t in enumerate(kinetic)]
    cores = [t - np.diag(charge / r) for t in kinetic]

    def solve(shells: list[list[int]], terms: list[list[Any]]) -> float:
        groups = {l: [a for a, shell in enumerate(shells) if shell[1] == l] for _, l, _ in shells}
        screened = 2 + (charge - 2) / (1 + 0.6057 * charge ** (1 / 3) * r) ** 2
        operators = np.array([kinetic[l] - np.diag(screened / r) for l in groups])
        history: list[tuple[np.ndarray, np.ndarray]] = []
        while True:
            roots = {l: eigh(operator, subset_by_index=[0, len(groups[l]) - 1])[1] for l, operator in zip(groups, operators)}
            orbitals = [roots[l][:, n - l - 1] for n, l, _ in shells]
            focks = [count * cores[l] for _, l, count in shells]
            for kind, k, a, b, c in terms:
                for own, other in (a, b), (b, a):
                    p = orbitals[other]
                    if kind == "F":
                        focks[own][np.diag_indices(len(r))] += c * (kernels[k] @ p**2)
                    else:
                        focks[own] += np.outer(c * p, p) * kernels[k]
            coupled, errors = [], []
            for l, members in groups.items():
                p, counts = roots[l], np.array([shells[a][2] for a in members])
                images = np.array([focks[a] @ orbitals[a] for a in members]).T
                inner, gaps = p.T @ images, counts - counts[:, None]
                occupied = np.where(gaps == 0, (inner + inner.T) / (2 * counts), (inner - inner.T) / np.where(gaps == 0, 1, gaps))
                virtual, outer = (images - p @ inner) / counts, focks[members[-1]] / counts[-1]
                missing = virtual + p @ occupied - outer @ p
                change = (missing - p @ (p.T @ missing) / 2) @ p.T
                error = (virtual + p @ np.triu(occupied, 1)) @ p.T
                coupled.append(outer + change + change.T)
                errors.append(error - error.T)
            if np.linalg.norm(errors) < 2**0.5 * 1e-7:
                return sum(p @ (fock + count * cores[l]) @ p for p, fock, (_, l, count) in zip(orbitals, focks, shells)) / 2
            history = [*history[-7:], (np.array(coupled), np.ravel(errors))]
            gradients = np.array([error for _, error in history])
            weights = np.linalg.solve(gradients @ gradients.T, np.ones(len(history)))
            operators = sum(weight * matrices for weight, (matrices, _) in zip(weights / weights.sum(), history))

    return np.array([solve(state["shells"], state["terms"]) for state in job["states"]])


serve(energies)
