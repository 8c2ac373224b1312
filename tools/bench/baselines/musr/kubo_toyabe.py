"""The dynamic Kubo-Toyabe function by the recipe of Allodi and De Renzi (2014), and a fit of it. Times are in microseconds."""

from typing import Any

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import least_squares

GAMMA = 2e-3 * np.pi * 135.538809


def dynamic(t: np.ndarray, delta: float, field: float, rate: float) -> np.ndarray:
    """On an even grid from 0, in a longitudinal field in mT, with the static function of Hayano et al. (1979)."""
    omega, step, n = GAMMA * field, t[1], len(t)
    gauss = np.exp(-0.5 * (delta * t) ** 2)
    ratio = (delta / omega) ** 2
    integral = cumulative_trapezoid(gauss * np.sin(omega * t), dx=step, initial=0)
    static = 1 - 2 * ratio * (1 - gauss * np.cos(omega * t)) + 2 * ratio**2 * omega * integral
    q, damping, length = np.exp(-rate * step), 10 / t[-1], next_fast_len(2 * n, real=True)
    h = rfft(static * np.exp(-(rate + damping) * t), length)
    return irfft(q * h / (1 - (1 - q) * h), length)[:n] * np.exp(damping * t)


def curves(job: dict[str, Any]) -> np.ndarray:
    t = np.linspace(0, job["duration"], job["points"])
    for factor in job["factors"]:
        values = dynamic(t, factor * job["delta"], job["field"], factor * job["rate"])
    return values


def fit(job: dict[str, Any]) -> np.ndarray:
    """From a PSI .bin file with one detector in each group. The model's step is a raw bin."""
    data, raw = job["data"], np.fromfile(job["file"], np.uint8)
    width = float(raw[1012:1016].view("<f4")[0])
    counts = raw[1024:].view("<i4").reshape(len(data["t0"]), -1)
    (first, last), pack = data["bins"], data["pack"]
    points = (last - first + 1) // pack

    def group(side: str) -> tuple[np.ndarray, np.ndarray]:
        detector, (a, b) = data[side][0] - 1, data["background"][side]
        sums = counts[detector, data["t0"][detector] + first :][: points * pack].reshape(-1, pack).sum(axis=1)
        return sums - pack * counts[detector, a : b + 1].mean(), np.maximum(sums, 1)

    (f, var_f), (b, var_b) = group("forward"), group("backward")
    centres = first + pack // 2 + pack * np.arange(points)
    kept = centres * width >= job["from"]
    measured = ((f - b) / (f + b))[kept]
    sigma = (2 * np.sqrt(b * b * var_f + f * f * var_b) / (f + b) ** 2)[kept]
    t, alpha = width * np.arange(centres[-1] + 1), job["alpha"]

    def residuals(x: np.ndarray) -> np.ndarray:
        a = x[0] * dynamic(t, x[1], job["field"], x[2])[centres[kept]]
        return ((alpha - 1 + (alpha + 1) * a) / (alpha + 1 + (alpha - 1) * a) - measured) / sigma

    return least_squares(residuals, job["start"], bounds=([-np.inf, 0, 0], np.inf), diff_step=1e-5).x
