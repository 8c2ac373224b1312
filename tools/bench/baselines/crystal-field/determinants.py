"""The Hamiltonian of one f shell in all its determinants."""

from itertools import combinations
from typing import Any

import numpy as np
from scipy import sparse
from scipy.special import lpmv, factorial

L = 3
ORBITALS = 4 * L + 2
M = np.arange(L, -L - 1, -1)


def racah_tensor(k: int, q: int) -> np.ndarray:
    """By Gauss-Legendre quadrature over three harmonics."""
    x, weights = np.polynomial.legendre.leggauss(16)

    def harmonic(rank: int, m: int) -> np.ndarray:
        size = np.sqrt(factorial(rank - abs(m)) / factorial(rank + abs(m)))
        return size * lpmv(abs(m), rank, x) * (-1.0) ** min(m, 0)

    orbitals = np.array([harmonic(L, m) for m in M])
    return (L + 0.5) * (orbitals * weights * harmonic(k, q)) @ orbitals.T * (M[:, None] - M == q)


def momentum(j: float) -> list[np.ndarray]:
    m = np.arange(j, -j - 1, -1)
    up = np.diag(np.sqrt(j * (j + 1) - m[1:] * (m[1:] + 1)), 1)
    return [(up + up.T) / 2, (up - up.T) / 2j, np.diag(m)]


class Shell:
    def __init__(self, electrons: int) -> None:
        index = {occupied: i for i, occupied in enumerate(combinations(range(ORBITALS), electrons))}
        hops = []
        for occupied, column in index.items():
            for place, b in enumerate(occupied):
                rest = occupied[:place] + occupied[place + 1 :]
                for a in set(range(ORBITALS)) - set(rest):
                    target = tuple(sorted((*rest, a)))
                    hops.append((index[target], column, a, b, (-1) ** (place + target.index(a))))
        self.hops = np.array(hops).T

    def summed(self, h: np.ndarray) -> sparse.csr_matrix:
        row, column, a, b, sign = self.hops
        operator = sparse.csr_matrix((sign * h[a, b], (row, column)))
        operator.eliminate_zeros()
        return operator

    def hamiltonian(self, job: dict[str, Any]) -> np.ndarray:
        """Up to a constant."""
        H = self.summed(job["zeta"] * sum(np.kron(l, s) for l, s in zip(momentum(L), momentum(0.5))))
        parameters = iter(job["wybourne"])
        for k, slater in zip((2, 4, 6), job["slater"]):
            for q in range(-k, k + 1):
                down, up = (self.summed(np.kron(racah_tensor(k, m), np.eye(2))) for m in (-abs(q), abs(q)))
                field = up if q == 0 else down + (-1) ** q * up if q > 0 else 1j * (down - (-1) ** -q * up)
                tensor = up if q >= 0 else down
                H = H + next(parameters) * field + slater / 2 * tensor.T @ tensor
        return H.toarray()
