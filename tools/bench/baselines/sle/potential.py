"""An ordering potential with M = 0 terms, projected on D^L_0K by quadrature."""

import numpy as np

from .angular import spin_matrices, wigner_row


class Potential:
    def __init__(self, terms: list[dict[str, float]], largest: int) -> None:
        self._cosines, self._weights = np.polynomial.legendre.leggauss(largest + 10)
        self._angles = np.linspace(0, 2 * np.pi, 2 * largest + 20, endpoint=False)
        self._coefficients: dict[int, np.ndarray] = {}
        for term in terms:
            L, K = int(term["L"]), int(term["K"])
            row = self._coefficients.setdefault(L, np.zeros(2 * L + 1))
            row[L + K], row[L - K] = term["lambda"], (-1) ** K * term["lambda"]

    def _derivative(self, axis: int, order: int) -> np.ndarray:
        """∂ⁿW about a body axis, on the grid of β and γ."""
        total = np.zeros((self._cosines.size, self._angles.size))
        for L, row in self._coefficients.items():
            K = np.arange(-L, L + 1)
            derived = np.linalg.matrix_power(-1j * spin_matrices(L)[axis], order) @ row
            polar = wigner_row(np.array(L), K, self._cosines[:, None]) * derived
            total += (polar @ np.exp(-1j * np.outer(K, self._angles))).real
        return total

    def _project(self, values: np.ndarray, L: np.ndarray, K: np.ndarray) -> np.ndarray:
        """The mean of values · D^L_0K*."""
        return self._weights / 2 @ (wigner_row(L, K, self._cosines[:, None]) * np.fft.ifft(values)[:, K])

    def root_population(self, L: np.ndarray, K: np.ndarray) -> np.ndarray:
        """√P in the normalised functions |L0K>."""
        root = np.exp(self._derivative(0, 0) / 2)
        return np.sqrt((2 * L + 1) / (self._weights / 2 @ (root**2).mean(axis=1))) * self._project(root, L, K)

    def drift(self, rates: np.ndarray) -> list[np.ndarray]:
        """For each rank present, the coefficients of D^l_0k in X = Σ R_i [(∂_i W)²/4 + ∂_i² W/2]."""
        X = sum(R * (self._derivative(i, 1) ** 2 / 4 + self._derivative(i, 2) / 2) for i, R in enumerate(rates))
        ranks = range(2 * max(self._coefficients) + 1)
        rows = [(2 * l + 1) * self._project(X, np.array(l), np.arange(-l, l + 1)) for l in ranks]
        return [row for row in rows if abs(row).max() > 1e-12 * rates.max()]
