"""The phase-space points that Spindrift draws for spins along x, so that both sides follow the same trajectories."""

import numpy as np

BITS = [(10, 26), (11, 21), (13, 27), (23, 5), (6, 20), (17, 11), (25, 10), (18, 20)]
KEY = [1, 0, 0, 0, 1 ^ 0x1BD11BDA]
P = np.array([1, -1, 1, -1, 1, -1, 0, 0])
Q = np.array([1, 1, -1, -1, 0, 0, 1, -1])


def threefry(draw: np.ndarray, sample: np.ndarray) -> np.ndarray:
    """Threefry-4x32 with 13 rounds, for the seed 1."""
    x = [draw + np.uint32(KEY[0]), sample.copy(), np.zeros_like(draw), np.zeros_like(draw)]
    for turn in range(13):
        for to, source, bits in zip((0, 2), (3, 1) if turn % 2 else (1, 3), BITS[turn % 8]):
            x[to] += x[source]
            x[source] = (x[source] << np.uint32(bits) | x[source] >> np.uint32(32 - bits)) ^ x[to]
        if turn % 4 == 3:
            count = turn // 4 + 1
            x = [word + np.uint32(KEY[(count + i) % 5] + (count if i == 3 else 0)) for i, word in enumerate(x)]
    return np.array(x)


def initial_spins(sites: int, samples: int, points: int) -> np.ndarray:
    """At [axis, site, sample], from the four points of s11 or the eight of all."""
    site, sample = np.indices((sites, samples), dtype=np.uint32)
    words = np.take_along_axis(threefry(site // 32, sample), (site >> 3 & 3)[None], 0)[0]
    index = words >> 4 * (site & 7) & (points - 1)
    return np.array([np.ones(index.shape), Q[index], -P[index]]) / 2
