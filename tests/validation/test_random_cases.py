"""Seeded random cases: each solves to its tolerance, and its error estimate holds.

RANDOM_CASES=500 runs the whole set.
"""

import math
import os
from dataclasses import replace

import numpy as np
import pytest

from notchbench.studies import Case, InputError, solve

LOADS = {
    "bar": ["tension", "torsion"],
    "double-edge": ["tension", "bending"],
    "single-edge": ["tension", "bending"],
    "centre": ["tension"],
}


def random_case(seed):
    random = np.random.default_rng([2019, seed])

    def spread(low, high):
        return math.exp(random.uniform(math.log(low), math.log(high)))

    while True:
        specimen = str(random.choice(list(LOADS)))
        share = spread(1e-3, 0.98) if random.random() < 0.4 else random.uniform(0.02, 0.98)
        try:
            return Case(
                specimen=specimen,
                load=str(random.choice(LOADS[specimen])),
                width=1,
                depth=share * (1 if specimen == "single-edge" else 0.5),
                angle=0 if random.random() < 0.15 else random.uniform(0, 170),
                root_radius=0 if random.random() < 0.25 else spread(1e-4, 0.5),
                control_radius=[spread(1e-5, 0.1) for _ in range(random.choice([1, 1, 3]))],
                poisson=random.uniform(0, 0.49),
                state=str(random.choice(["plane-strain", "plane-stress"])),
            )
        except InputError:  # a notch that does not fit
            continue


@pytest.mark.parametrize("seed", range(int(os.environ.get("RANDOM_CASES", "20"))))
def test_random_case(seed):
    case = random_case(seed)
    volumes = solve(case).volumes
    tighter = solve(replace(case, tolerance=3e-8)).volumes
    for volume, reference in zip(volumes, tighter, strict=True):
        assert volume.error_estimate <= case.tolerance
        error = abs(volume.sed / reference.sed - 1)
        assert error <= 2 * volume.error_estimate + reference.error_estimate
