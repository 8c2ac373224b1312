"""Baselines for `diffusion-jump`. Inputs are in SI units."""

from harness import serve

from .heating import loops
from .voxels import harmonics

serve(lambda job: loops(job) if job["task"] == "hysteresis" else harmonics(job))
