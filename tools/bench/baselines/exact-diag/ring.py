"""The Heisenberg ring at m = 0: a sparse matrix built bond by bond with array operations, and ARPACK."""

from typing import Any

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import eigsh


def ground_energy(job: dict[str, Any]) -> np.ndarray:
    sites = job["sites"]
    ups = np.zeros(1, np.int8)
    for _ in range(sites):
        ups = np.concatenate([ups, ups + 1])
    states = np.flatnonzero(ups == sites // 2).astype(np.int32)
    own = np.arange(len(states), dtype=np.int32)
    rank = np.zeros(2**sites, np.int32)
    rank[states] = own

    diagonal = np.full(len(states), sites / 4)
    rows, columns = [], []
    for site in range(sites):
        other = (site + 1) % sites
        differ = np.flatnonzero(((states >> site) ^ (states >> other)) & 1)
        diagonal[differ] -= 0.5
        rows.append(own[differ])
        columns.append(rank[states[differ] ^ (1 << site | 1 << other)])
    values = np.concatenate([np.full(sum(map(len, rows)), 0.5), diagonal])
    matrix = csr_matrix((values, (np.concatenate([*rows, own]), np.concatenate([*columns, own]))))
    return eigsh(matrix, k=1, which="SA", tol=1e-10)[0]
