"""The exact field sweep of f(B) = <b|[Γ + r + i(H(B) − ω)]⁻¹|b>, and its broadening."""

from typing import Any

import numpy as np
from scipy import fft, sparse
from scipy.sparse.linalg import splu

from .lanczos import Linear, resolvent
from .spins import MEGAHERTZ


class Sweep:
    def __init__(self, model: dict[str, Any], gamma: float, tolerance: float) -> None:
        axis, gaussian = model["field"], model["gaussian"]
        step = (axis["to"] - axis["from"]) / (axis["points"] - 1)
        padding = int(np.ceil(2.5 * gaussian / step))
        size = fft.next_fast_len(axis["points"] + 2 * padding, real=True)
        k = 2 * np.pi * fft.rfftfreq(size, step)
        self._field = axis["from"] + step * (np.arange(size) - padding)
        self._centre, self._width = (axis["from"] + axis["to"]) / 2, axis["to"] - axis["from"]
        self._shown = slice(padding, padding + axis["points"])
        self._filter = gamma / np.pi * np.exp(-((k * gaussian) ** 2) / (16 * np.log(2))) * (1j * k) ** model["harmonic"]
        self._shift = gamma * model["lorentzian"] / 2 - 1j * 1e3 * MEGAHERTZ * model["frequency"]
        self._gamma, self._tolerance = gamma, tolerance

    def broaden(self, f: np.ndarray) -> np.ndarray:
        return fft.irfft(fft.rfft(f.real) * self._filter, f.size)[self._shown]

    def nodes(self, count: int) -> np.ndarray:
        return self._centre + self._width / 2 * np.cos(np.pi * (np.arange(count) + 0.5) / count)

    def interpolated(self, nodes: np.ndarray, products: list[Linear], start: np.ndarray) -> np.ndarray:
        """One Lanczos run with Γ + iH(B₀) at each node B₀, and the polynomial through them taken at B₀ = B."""
        f = np.zeros(self._field.size, complex)
        for node, product in zip(nodes, products):
            others = nodes[nodes != node, None]
            z = self._shift + 1j * self._gamma * (self._field - node)
            weight = np.prod((self._field - others) / (node - others), axis=0)
            f += weight * resolvent(product, start, z, self.broaden, self._tolerance)
        return self.broaden(f)

    def shift_inverted(self, constant: sparse.spmatrix, slope: sparse.spmatrix, start: np.ndarray) -> np.ndarray:
        """For Γ + iH(B) = constant + B·slope: one factorisation at a complex field, one Krylov run for all fields."""
        pole = self._centre - 1j * self._width / 16
        matrix = (constant + pole * slope + self._shift * sparse.identity(start.size)).tocsc()
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        z = 1 / (self._field - pole)

        def observe(values: np.ndarray) -> np.ndarray:
            return self.broaden(z * values)

        return observe(resolvent(slope.dot, start, z, observe, self._tolerance, factors.solve))
