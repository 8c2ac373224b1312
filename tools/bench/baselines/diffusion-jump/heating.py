"""Loops from the Legendre expansion on Gauss nodes: Radau IIA over half a period, all steps in one batched solve."""

from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from .particle import Particle, particle_of

ROOT = np.sqrt(6)
NODES = np.array([(4 - ROOT) / 10, (4 + ROOT) / 10, 1])
POWERS = np.arange(1, 4)
INVERSE = np.linalg.inv(NODES[:, None] ** POWERS / POWERS @ np.linalg.inv(NODES[:, None] ** (POWERS - 1)))


@cache
def brown_part(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The positive nodes, and B0 and B1 on the sums and then the differences of the probabilities at ±x."""
    half, n = count // 2, np.arange(count)
    x = legendre.leggauss(count)[0][half:]
    values = legendre.legvander(x, count - 1).T
    moments = np.hstack([values * (n % 2 == parity)[:, None] for parity in (0, 1)])
    decay = n * (n + 1) / 2
    drift = (decay / (2 * n + 1))[:, None] * (np.eye(count, k=-1) - np.eye(count, k=1))
    return x, np.linalg.solve(moments, -decay[:, None] * moments), np.linalg.solve(moments, drift @ moments)


def loop(particle: Particle, amplitude: float, frequency: float, count: int, steps: int) -> np.ndarray:
    """m at even phases, with so many nodes and so many steps in half a period."""
    x, constant, linear = brown_part(count)
    half, phase = count // 2, np.pi / steps
    h = amplitude * particle.field_scale * np.sin(phase * (np.arange(steps)[:, None] + NODES))[..., None]
    log_rate = np.logaddexp(h * x, -h * x) + np.log(particle.brown_time / 2) - particle.log_neel_time
    rate = np.exp(np.minimum(log_rate, np.log(1e12)))
    generator = constant + h[..., None] * linear
    sums, differences = np.arange(half), np.arange(half, count)
    generator[..., differences, differences] -= rate
    generator[..., differences, sums] += rate * np.tanh(h * x)

    weights = INVERSE * 2 * steps * frequency * particle.brown_time
    matrix = np.tile(np.kron(weights, np.eye(count)), (steps, 1, 1))
    for i in range(3):
        matrix[:, i * count : (i + 1) * count, i * count : (i + 1) * count] -= generator[:, i]
    scale = 1 / np.abs(np.diagonal(matrix, axis1=1, axis2=2))[..., None]
    known = np.kron(weights.sum(axis=1)[:, None], np.eye(count))
    propagators = np.linalg.solve(scale * matrix, scale * known)[:, 2 * count :]

    total, readers = np.eye(count), []
    for propagator in propagators:
        readers.append(x @ total[half:])
        total = propagator @ total
    total[half:] *= -1
    system = total - np.eye(count)
    system[0] = np.arange(count) < half
    m = np.array(readers) @ np.linalg.solve(system, np.eye(count)[0])
    return np.append(m, -m)[:: steps // 64]


def loops(job: dict[str, Any]) -> np.ndarray:
    system = job["system"]
    sigma = system["sigma"]
    z = 3 * sigma + np.arange(-job["reach"], job["reach"] + 1e-9, job["sizeStep"])
    weights = np.exp(-((z - 3 * sigma) ** 2) / 2)
    particles = [particle_of(system, system["core"] * np.exp(sigma * own)) for own in z]
    curves = []
    for amplitude, frequency in job["points"]:
        counts = [2 * int(np.ceil(job["nodes"] * (3 + np.sqrt(amplitude * own.field_scale)) / 2)) for own in particles]
        parts = [loop(own, amplitude, frequency, n, job["steps"]) for own, n in zip(particles, counts)]
        curves.append(np.average(parts, axis=0, weights=weights))
    return np.ravel(curves)
