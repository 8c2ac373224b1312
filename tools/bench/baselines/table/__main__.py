"""Reads a text table with NumPy, and returns every 1000th row."""

from typing import Any

import numpy as np

from harness import serve


def read(table: dict[str, Any]) -> np.ndarray:
    return np.loadtxt(table["path"], delimiter=table["separator"].strip() or None, skiprows=1)[::1000].T.ravel()


serve(read)
