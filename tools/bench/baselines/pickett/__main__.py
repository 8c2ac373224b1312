"""The dense eigenproblems of SPCAT's and SPFIT's method, on the job's own blocks. Only LAPACK is timed."""

import json
import sys
from time import perf_counter

import numpy as np
from scipy.linalg import eigh

request = json.load(sys.stdin)["input"]
seconds = 0.0
with open(request["path"], "rb") as file:
    for size, count in request["blocks"]:
        entries = np.fromfile(file, count=2 * count)
        if size == 1:
            continue
        matrix = np.zeros(size * size)
        matrix[entries[0::2].astype(int)] = entries[1::2]
        start = perf_counter()
        eigh(matrix.reshape(size, size).T, driver="evd", overwrite_a=True, check_finite=False)
        seconds += perf_counter() - start
json.dump({"seconds": seconds, "values": []}, sys.stdout)
