"""All levels of an ORCA output, by NJA-CFS."""

import os
import sys
from typing import Any

import numpy as np
from harness import serve


def load(job: dict[str, Any]) -> dict[str, Any]:
    # It reads its tables from the working directory.
    os.chdir(job["folder"])
    sys.path.insert(0, job["folder"])
    import nja_cfs_v0

    return {**job, "nja": nja_cfs_v0}


def levels(job: dict[str, Any]) -> np.ndarray:
    nja = job["nja"]
    parameters = nja.read_AILFT_orca6(job["file"], job["configuration"])
    calculation = nja.calculation(job["configuration"], TAB=True, wordy=False)
    energies = np.sort(calculation.MatrixH(["Hee", "Hcf", "Hso"], **parameters)[0].real)
    return energies - energies[0]


serve(levels, load)
