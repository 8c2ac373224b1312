"""Products of (L, K) states and (M, spin) states, and sparse operators on them."""

import numpy as np
from scipy import sparse

from .angular import clebsch_gordan


class Space:
    """The pairs with |M| ≤ L of the `connected` body states and the listed (M, spin) states."""

    def __init__(self, L: np.ndarray, connected: np.ndarray, M: np.ndarray, spin: np.ndarray) -> None:
        self._L, self._connected, self._M, self._spin = L, connected, M, spin
        kept = connected[:, None] & (abs(M) <= L[:, None])
        self.body, laboratory = np.nonzero(kept)
        self.M, self.spin, self.size = M[laboratory], spin[laboratory], laboratory.size
        self._index = (np.cumsum(kept, dtype=np.int32) - 1).reshape(kept.shape)

    def operator(self, body: sparse.coo_matrix, operators: np.ndarray) -> sparse.csr_matrix:
        """Σ_m (body factor) <l m; L₂ M₂|L₁ M₁> operators[m], as one outer product of the two lists of non-zeros."""
        rank, largest = len(operators) // 2, int(self._L.max())
        step = np.subtract.outer(self._M, self._M)
        laboratory = operators[np.clip(step + rank, 0, 2 * rank), self._spin[:, None], self._spin]
        u, v = np.nonzero((abs(step) <= rank) & (abs(laboratory) > 1e-14) & (abs(self._M) <= largest))
        kept = self._connected[body.row]
        a, b = body.row[kept], body.col[kept]

        table = clebsch_gordan(rank, largest)[self._L[b], :, self._L[a] - self._L[b] + rank]
        values = table[:, self._M[v] + largest, step[u, v] + rank] * body.data[kept, None] * laboratory[u, v]
        present = values != 0
        rows, columns = self._index[a][:, u][present], self._index[b][:, v][present]
        return sparse.csr_matrix((values[present], (rows, columns)), (self.size, self.size))
