"""Seeded random cases: each solves to its tolerance, and its error estimate holds.

RANDOM_CASES=500 runs the whole set.
"""

import math
import os
from dataclasses import replace

import numpy as np
import pytest
import random_cases

from notchbench.studies import Case, InputError, Part, solve, solve_part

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


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(1137, id="round-off at a shaft's tiny control volume"),
        pytest.param(11002, id="a very long plate hinges on a very thin ligament"),
        pytest.param(615, id="orders 4 and 6 agree by chance"),
        pytest.param(7275, id="orders 6 and 8 agree by chance"),
        pytest.param(2192, id="two orders misplace a fillet's tip alike"),
    ],
)
def test_the_estimate_holds_in_hard_cases_of_the_long_run(seed):
    verdict = random_cases.check(random_cases.random_input(seed)[1])
    assert verdict.worst <= 2
    assert not verdict.warned


def test_a_peak_at_the_end_of_a_shoulders_fillet_is_doubted():
    step = {"width": 20, "depth": 9.7, "angle": 140, "root_radius": 9, "control_radius": 0.25}
    solution = solve(Case(specimen="shoulder", load="torsion", **step))
    assert "very end of the arc" in solution.warnings[-1]
    assert solution.volumes[0].error_estimate > 1e-6


def test_a_hole_that_bears_no_stress_has_no_sure_tip():
    """By Saint-Venant a slender tab is idle, but this control volume reaches the plate."""
    tab = [[40, 39], [54, 39], [54, 41], [40, 41]]
    part = Part(
        state="plane-stress",
        outline=[[0, 0], [40, 0], *tab, [40, 80], [0, 80]],
        hole=[{"centre": [52, 40], "radius": 0.3}],
        load=[{"at": [20, 0], "stress": 1}, {"at": [20, 80], "stress": 1}],
        control_radius=15,
        tolerance=1e-3,
    )
    solution = solve_part(part)
    converged = {notch.kind: notch.converged for notch in solution.notches}
    assert converged == {"corner": True, "hole": False}
    assert any("tip is arbitrary" in warning for warning in solution.warnings)
