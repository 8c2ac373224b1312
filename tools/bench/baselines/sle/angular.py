"""Angular-momentum algebra, vectorised."""

from functools import cache

import numpy as np
from scipy.special import gammaln, lpmv


@cache  # Depends on the basis alone, so a fit would keep it.
def clebsch_gordan(rank: int, largest: int) -> np.ndarray:
    """<l m; L M | L+d M+m> at [L, M + largest, d + l, m + l], by Racah's sum."""
    steps = slice(-rank, rank + 1)
    L, M, d, m, k = np.ogrid[0 : largest + 1, -largest : largest + 1, steps, steps, 0 : 2 * rank + 1]
    J, N = L + d, M + m

    def log_factorials(*arguments: np.ndarray) -> np.ndarray:
        return sum(gammaln(np.maximum(n, 0) + 1) for n in arguments)

    below = (k, rank - d - k, rank - m - k, L + M - k, d + m + k, J - rank - M + k)
    allowed = (abs(M) <= L) & (abs(N) <= J) & (J >= abs(L - rank))
    for n in below:
        allowed = allowed & (n >= 0)
    above = log_factorials(rank + d, rank - d, L + J - rank, rank + m, rank - m, L + M, L - M, J + N, J - N)
    exponent = (above - log_factorials(L + J + rank + 1)) / 2 - log_factorials(*below)
    terms = np.exp(np.where(allowed, exponent, -np.inf)) * (-1.0) ** k * np.sqrt(abs(2 * J + 1))
    table = terms.sum(axis=-1)
    return np.where(abs(table) > 1e-12, table, 0)


def wigner_row(L: np.ndarray, K: np.ndarray, cosine: np.ndarray) -> np.ndarray:
    """d^L_0K at the given cos(beta)."""
    order = abs(K)
    scale = np.exp((gammaln(L - order + 1) - gammaln(L + order + 1)) / 2)
    return np.where(K > 0, (-1.0) ** order, 1) * scale * lpmv(order, L, cosine)


def spin_matrices(spin: float) -> np.ndarray:
    """J_x, J_y, J_z, with m ascending."""
    m = np.arange(-spin, spin + 1)
    raising = np.diag(np.sqrt(spin * (spin + 1) - m[:-1] * (m[:-1] + 1)), -1)
    return np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m)])


def _spherical_tensors() -> np.ndarray:
    down, along, up = np.array([[1, -1j, 0], [0, 0, np.sqrt(2)], [-1, -1j, 0]]) / np.sqrt(2)

    def pair(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return (np.outer(a, b) + np.outer(b, a)) / np.sqrt(2)

    axial = (pair(up, down) + np.sqrt(2) * np.outer(along, along)) / np.sqrt(3)
    return np.array([np.outer(down, down), pair(down, along), axial, pair(up, along), np.outer(up, up)])


# The orthonormal rank-2 tensors E_-2 … E_2, for which R E_k Rᵀ = Σ E_m D²_mk(R).
SPHERICAL_TENSORS = _spherical_tensors()
