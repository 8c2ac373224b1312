"""The time that LAPACK needs for the eigenvalues of real blocks of given sizes, as n³ times that of one block."""

import json
import sys
from time import perf_counter

import numpy as np
from scipy.linalg import eigvalsh

TIMED = 3000

sizes = np.array(json.load(sys.stdin)["input"]["sizes"], float)
matrix = np.random.default_rng(1).standard_normal((TIMED, TIMED))
start = perf_counter()
eigvalsh(matrix, check_finite=False)
json.dump({"seconds": (perf_counter() - start) * ((sizes / TIMED) ** 3).sum(), "values": []}, sys.stdout)
