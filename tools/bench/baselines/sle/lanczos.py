"""Complex symmetric Lanczos, with its continued fraction summed as the steps arrive."""

from typing import Callable, Optional

import numpy as np
from scipy.linalg.blas import zaxpy, zdotu

Linear = Callable[[np.ndarray], np.ndarray]

CHECK_EVERY = 20
MOST_STEPS = 20_000


def resolvent(
    apply: Linear, start: np.ndarray, z: np.ndarray, observe: Linear, tolerance: float, solve: Optional[Linear] = None
) -> np.ndarray:
    """bᵀ(A + zK)⁻¹b at every z, until `observe` of it settles. `solve` applies K⁻¹; without it K = 1."""
    residual, previous = start.astype(complex), np.zeros(start.size, complex)
    # The fraction is Σ term_n, with pivot_n = z + α_n − β_n²/pivot_(n−1) and term_n/term_(n−1) = β_n²/(both pivots).
    total, term, inverse_pivot = np.zeros_like(z), np.ones_like(z), np.ones_like(z)
    seen = 0.0
    for step in range(1, MOST_STEPS):
        vector = solve(residual) if solve else residual
        square = zdotu(vector, residual)
        beta = square**0.5
        current = residual * (1 / beta)
        vector = vector * (1 / beta) if solve else current
        residual = zaxpy(previous, apply(vector), a=-beta)
        alpha = zdotu(vector, residual)
        residual, previous = zaxpy(current, residual, a=-alpha), current

        coupling = square * inverse_pivot
        inverse_pivot = np.reciprocal(z + alpha - coupling if step > 1 else z + alpha)
        term *= coupling
        term *= inverse_pivot
        total += term
        if step % CHECK_EVERY == 0:
            last, seen = seen, observe(total)
            if abs(seen - last).max() < tolerance * abs(seen).max():
                return total
    raise RuntimeError(f"Lanczos did not converge in {MOST_STEPS} steps")
