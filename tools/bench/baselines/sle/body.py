"""The (L, K) half of the Wigner basis, in the combinations of ±K that make every operator real."""

import numpy as np
from scipy import sparse

from .angular import clebsch_gordan


class Body:
    def __init__(self, basis: dict[str, int]) -> None:
        self.largest = max(basis["evenL"], basis["oddL"])
        L, K = np.mgrid[0 : self.largest + 1, -basis["K"] : basis["K"] + 1]
        kept = (abs(K) <= L) & (L <= np.where(L % 2, basis["oddL"], basis["evenL"]))
        self.L, self.K = L[kept], K[kept]
        self.size = self.L.size
        self._index = np.full((self.largest + 1, 2 * self.largest + 1), -1)
        self._index[self.L, self.K + self.largest] = np.arange(self.size)

        # State K ≥ 0 becomes |K> + (−1)^(L+K) |−K>, and state K < 0 becomes i(|K> − (−1)^(L+K) |−K>).
        sign = (-1.0) ** (self.L + self.K)
        self._partner = self._index[self.L, self.largest - self.K]
        self._own = np.where(self.K == 0, np.where(sign > 0, 1, 1j), np.where(self.K > 0, 1, 1j) / np.sqrt(2))
        self._other = self._own * sign * np.sign(self.K)

    def real_vector(self, vector: np.ndarray) -> np.ndarray:
        return (self._own.conj() * vector + self._other.conj() * vector[self._partner]).real

    def _real_matrix(self, values: np.ndarray, L: np.ndarray, K: np.ndarray) -> sparse.coo_matrix:
        """U†AU, where column n of A holds values[n, …] in the rows (L[n, …], K[n, …])."""
        values, L, K = np.broadcast_arrays(values, L, K)
        at = np.nonzero((values != 0) & (L <= self.largest))
        rows = self._index[L[at], K[at] + self.largest]
        rows, columns, values = rows[rows >= 0], at[0][rows >= 0], values[at][rows >= 0]

        def images(states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            partners = self._partner[states]
            return np.array([states, partners]), np.array([self._own[states], self._other[partners]])

        (rows, left), (columns, right) = images(rows), images(columns)
        rows, columns, values = np.broadcast_arrays(rows[:, None], columns, left.conj()[:, None] * values * right)
        matrix = sparse.csr_matrix((values.real.ravel(), (rows.ravel(), columns.ravel())), (self.size, self.size))
        matrix.data[abs(matrix.data) <= 1e-12 * abs(matrix.data).max(initial=0)] = 0
        matrix.eliminate_zeros()
        return matrix.tocoo()

    def tensor(self, components: np.ndarray) -> sparse.coo_matrix:
        """Σ components[k] D^l_mk, without its factor <l m; L₂ M₂|L₁ M₁>."""
        rank = components.size // 2
        steps = np.arange(-rank, rank + 1)
        L, K = self.L[:, None, None], self.K[:, None, None]
        coupling = clebsch_gordan(rank, self.largest)[self.L, self.K + self.largest]
        scale = np.sqrt((2 * L + 1) / abs(2 * (L + steps[:, None]) + 1))
        return self._real_matrix(coupling * scale * components, L + steps[:, None], K + steps)

    def diffusion(self, rates: np.ndarray) -> sparse.coo_matrix:
        """Σ R_i J_i²."""
        x, y, z = rates
        square = self.L * (self.L + 1)

        def twice_raised(K: np.ndarray) -> np.ndarray:
            return (x - y) / 4 * np.sqrt(np.maximum((square - K * (K + 1)) * (square - (K + 1) * (K + 2)), 0))

        diagonal = (x + y) / 2 * (square - self.K**2) + z * self.K**2
        values = np.stack([twice_raised(-self.K), diagonal, twice_raised(self.K)], axis=1)
        return self._real_matrix(values, self.L[:, None], self.K[:, None] + [-2, 0, 2])
