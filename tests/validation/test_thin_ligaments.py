"""Parts whose rigid motion dwarfs their strain: thin ligaments, tiny notches, slender shafts."""

import math
from dataclasses import replace

import pytest

from notchbench.studies import Case, InputError, solve
from notchbench.studies.model.solving import solve_all


def test_a_long_hinged_plate_has_the_sed_of_a_short_one():
    """Saint-Venant: past the notch's mouth, more length changes nothing."""
    case = Case(
        specimen="single-edge", width=20, depth=19.95, angle=168, length=3000, control_radius=0.005
    )
    long, short = solve(case), solve(replace(case, length=500))
    assert long.warnings == ()
    assert long.volumes[0].sed == pytest.approx(short.volumes[0].sed, rel=1e-6)


def test_a_notch_as_blunt_as_a_beam_has_the_beams_stress():
    """The ligament b is eccentric by (W − b) / 2, so kt = 1 + 3 (W − b) / b."""
    notch = {"depth": 19.95, "angle": 168, "root_radius": 3000}
    solution = solve(
        Case(specimen="single-edge", width=20, length=1000, control_radius=0.001, **notch)
    )
    assert solution.warnings == ()
    assert solution.kt == pytest.approx(1 + 3 * 19.95 / 0.05, rel=1e-4)


@pytest.mark.parametrize("ligament", [1e-3, 1e-4])
def test_a_deep_crack_in_bending_tends_to_the_half_planes(ligament):
    """Benthem and Koiter: K = 3.975 M / b^1.5, for a ligament b."""
    case = Case(specimen="single-edge", width=1, depth=1 - ligament, angle=0, load="bending")
    assert solve(case).nsif["k1"] == pytest.approx(3.975 / 6 * math.sqrt(ligament), rel=1e-3)


@pytest.mark.parametrize("load", ["tension", "bending"])
def test_a_tiny_groove_feels_nothing_of_its_shafts_size(load):
    """Similarity: the SED tends to a limit, in proportion to depth / width."""
    seds = []
    for depth in (4e-7, 2e-7, 1e-7):
        notch = {"depth": depth, "angle": 60, "control_radius": depth / 5}
        solution = solve(Case(width=1, load=load, tolerance=1e-7, **notch))
        assert solution.warnings == ()
        seds.append(solution.volumes[0].sed)
    assert seds[0] == pytest.approx(3 * seds[1] - 2 * seds[2], rel=1e-7)


def test_a_slender_bent_shoulder_has_the_sed_of_a_short_one_up_to_the_limit():
    """Saint-Venant again."""
    step = {"width": 20, "depth": 5, "angle": 90}
    case = Case(specimen="shoulder", load="bending", control_radius=0.3, **step)
    long, short = solve(replace(case, length=20_000)), solve(case)
    assert long.volumes[0].sed == pytest.approx(short.volumes[0].sed, rel=1e-6)
    with pytest.raises(InputError, match="2000 times the shoulder's small diameter"):
        replace(case, depth=6, length=20_000)


@pytest.mark.parametrize("specimen", ["bar", "shoulder"])
def test_a_tiny_notch_has_the_same_sed_in_a_sweep_as_alone(specimen):
    first = Case(specimen=specimen, width=1, depth=1e-7, angle=60, control_radius=2e-8)
    cases = [first, replace(first, poisson=0.2), replace(first, stress=3)]
    swept = [solution.volumes[0].sed for solution in solve_all(cases)]
    assert swept == pytest.approx([solve(case).volumes[0].sed for case in cases], rel=1e-8)
