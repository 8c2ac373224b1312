"""Voxels of a system matrix from the moments of real spherical harmonics, by SciPy's BDF with the exact Jacobian."""

from typing import Any, Callable

import numpy as np
from scipy import sparse, special
from scipy.integrate import solve_ivp

from .particle import particle_of

Field = Callable[[float], np.ndarray]


def real_basis(degree: int) -> tuple[np.ndarray, np.ndarray, sparse.csr_matrix]:
    """l, m, and the real harmonics as columns over the complex ones. Sines have m < 0."""
    l = np.repeat(np.arange(degree + 1), 2 * np.arange(degree + 1) + 1)
    index = np.arange(len(l))
    m = index - l * (l + 1)
    phase = np.where(m < 0, -1j, 1) / np.where(m == 0, 2, np.sqrt(2))
    upper = sparse.csr_matrix((phase * (-1.0) ** m, (index - m + abs(m), index)), shape=(len(l), len(l)))
    lower = sparse.csr_matrix((phase.conj(), (index - m - abs(m), index)), shape=upper.shape)
    return l, m, upper + lower


def operators(degree: int) -> tuple[list[sparse.csr_matrix], list[sparse.csr_matrix]]:
    """The components of u and of R = u × ∂/∂u."""
    l, m, basis = real_basis(degree)

    def ladder(dl: int, dm: int, squares: np.ndarray) -> sparse.csr_matrix:
        kept = np.flatnonzero((l + dl <= degree) & (abs(m + dm) <= l + dl))
        rows = ((l + dl) * (l + dl + 1) + m + dm)[kept]
        return sparse.csr_matrix((np.sqrt(squares[kept]), (rows, kept)), shape=basis.shape)

    norm = (2 * l + 1) * (2 * l + 3)
    height = ladder(1, 0, ((l + 1) ** 2 - m**2) / norm)
    across = ladder(1, -1, (l - m + 1) * (l - m + 2) / norm).T - ladder(1, 1, (l + m + 1) * (l + m + 2) / norm)
    raising = ladder(0, 1, l * (l + 1.0) - m * (m + 1))
    u = [(across + across.T) / 2, (across - across.T) / 2j, height + height.T]
    r = [0.5j * (raising + raising.T), 0.5 * (raising - raising.T), sparse.diags(1j * m)]
    return [(basis.conj().T @ own @ basis).real for own in u], [(basis.conj().T @ own @ basis).real for own in r]


def rotation(degree: int, barrier: float, axis: np.ndarray, precession: float) -> list[sparse.csr_matrix]:
    """The constant part and those of h_x, h_y and h_z, in units of the diffusion time."""
    u, r = operators(degree + 2)
    drift = [(u[(k + 2) % 3] @ r[(k + 1) % 3] - u[(k + 1) % 3] @ r[(k + 2) % 3] + precession * r[k]) / 2 for k in range(3)]
    along = sum(n * own for n, own in zip(axis, u)) @ sum(n * own for n, own in zip(axis, drift))
    constant = sum(own @ own for own in r) / 2 + 2 * barrier * along
    size = (degree + 1) ** 2
    parts = [own.T.tocsr()[:size, :size] for own in (constant, *drift)]
    return [own.multiply(abs(own) > 1e-12).tocsr() for own in parts]


def jump_grid(degree: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Half of a Gauss × uniform grid, and the even and the odd harmonics on it, times the roots of the weights."""
    l, m, basis = real_basis(degree)
    count = 2 * (degree // 2 + 1)
    heights, weights = (own[count // 2 :] for own in np.polynomial.legendre.leggauss(count))
    z, azimuth = (own.ravel() for own in np.meshgrid(heights, np.pi * np.arange(2 * count) / count))
    values = (special.sph_harm(m, l, azimuth[:, None], np.arccos(z)[:, None]) @ basis).real
    values *= np.sqrt(np.tile(weights, 2 * count) * 2 * np.pi / count)[:, None]
    radius = np.sqrt(1 - z * z)
    return np.column_stack([radius * np.cos(azimuth), radius * np.sin(azimuth), z]), values * (l % 2 == 0), values * (l % 2)


def equation(job: dict[str, Any], field: Field) -> tuple[Callable, Callable]:
    """The slope and its Jacobian."""
    system, degree = job["system"], job["degree"]
    particle = particle_of(system, system["core"])
    axis = np.array(system.get("easyAxis", [0, 0, 1]))
    is_fixed = "easyAxis" in system
    parts = rotation(degree, is_fixed * particle.barrier, axis / np.linalg.norm(axis), is_fixed / system["damping"])
    parts = [own / (particle.diffusion_time if is_fixed else particle.brown_time) for own in parts]
    stacked = sparse.vstack(parts).tocsr()

    def factors(t: float) -> np.ndarray:
        return np.append(1, particle.field_scale * field(t))

    def slope(t: float, y: np.ndarray) -> np.ndarray:
        return factors(t) @ (stacked @ y).reshape(4, -1)

    def jacobian(t: float, _: np.ndarray) -> sparse.csr_matrix:
        return sum(factor * own for factor, own in zip(factors(t), parts))

    if is_fixed:
        return slope, jacobian
    points, even, odd = jump_grid(degree)

    def jumps(t: float, sums: np.ndarray, differences: np.ndarray) -> np.ndarray:
        energy = (points @ factors(t)[1:])[:, None]
        return odd.T @ (np.sinh(energy) * sums - np.cosh(energy) * differences) * np.exp(-particle.log_neel_time)

    return (
        lambda t, y: slope(t, y) + jumps(t, even @ y[:, None], odd @ y[:, None])[:, 0],
        lambda t, y: jacobian(t, y).toarray() + jumps(t, even, odd),
    )


def harmonics(job: dict[str, Any]) -> np.ndarray:
    """Re c_n and then Im c_n, each as [offset, harmonic, axis]."""
    period, count = 1 / job["baseFrequency"], 4096
    amplitudes, omegas = np.array(job["amplitudes"]), 2 * np.pi / period * np.array(job["multiples"])
    spectra = []
    for offset in job["offsets"]:
        slope, jacobian = equation(job, lambda t: offset + np.sin(omegas * t) @ amplitudes)
        start = np.eye((job["degree"] + 1) ** 2)[0]
        times = period * np.arange(count) / count
        solved = solve_ivp(
            slope, (-job["warmUp"], period), start, "BDF", times, jac=jacobian, rtol=job["accuracy"], atol=job["accuracy"]
        )
        spectrum = np.fft.rfft(solved.y[[3, 1, 2]].T / np.sqrt(3), axis=0)[: job["harmonics"] + 1] * 2 / count
        spectrum[0] /= 2
        spectra.append(spectrum)
    return np.concatenate([np.real(spectra).ravel(), np.imag(spectra).ravel()])
