"""Spin operators and processing."""

from typing import Any

import numpy as np

HALF = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2


def spin_operators(count: int) -> np.ndarray:
    """[spin, axis, row, column]"""
    return np.array([[np.kron(np.kron(np.eye(2**i), s), np.eye(2 ** (count - 1 - i))) for s in HALF] for i in range(count)])


def transform(signals: np.ndarray, width: float) -> np.ndarray:
    points = signals.shape[-1]
    weights = np.cos(np.pi * np.arange(points) / (2 * points)) ** 2 * (-1.0) ** np.arange(points) / width
    weights[0] /= 2
    return np.fft.fft(signals * weights, 2 * points)


def reported(job: dict[str, Any], fid: np.ndarray, cosine: np.ndarray, sine: np.ndarray, width: float) -> np.ndarray:
    spectrum = transform((transform(cosine, width).real + 1j * transform(sine, width).real).T, width).real.T
    return (fid.real if job["wantsSignals"] else spectrum).ravel()[:: job["stride"]]
