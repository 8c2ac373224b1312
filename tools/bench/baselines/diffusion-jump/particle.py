from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import constants

GAMMA = 1.76085962784e11


@dataclass
class Particle:
    field_scale: float
    barrier: float
    brown_time: float
    diffusion_time: float
    log_neel_time: float


def particle_of(system: dict[str, Any], core: float) -> Particle:
    """The Néel time is that of Coffey et al. (1994)."""
    energy, alpha = constants.k * system["temperature"], system["damping"]
    volume = np.pi / 6 * core**3
    scale, sigma = system["magnetization"] * volume / energy, system["anisotropy"] * volume / energy
    diffusion = scale * (1 + alpha**2) / (2 * alpha * GAMMA)
    bracket = sigma / (1 + sigma) * np.sqrt(sigma / np.pi) + 2 ** (-sigma - 1)
    log_neel = sigma + np.log(diffusion * -np.expm1(-sigma) / (2 * sigma * bracket))
    brown = system["viscosity"] * np.pi / 2 * (core + 2 * system["coating"]) ** 3 / energy
    return Particle(scale, sigma, brown, diffusion, log_neel)
