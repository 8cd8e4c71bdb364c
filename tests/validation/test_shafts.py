"""Bars and shoulders against an independent p-version solver (NGSolve, exact arcs).

Its SEDs are good to 5e-6 if sharp and 5e-5 if rounded, and its peak stresses to 1e-4.
"""

import csv
from math import pi
from pathlib import Path

import pytest

from notchbench.studies import Case, solve

TABLE = Path(__file__).parents[1] / "data" / "shafts_reference.csv"
ROWS = list(csv.DictReader(TABLE.read_text().splitlines()))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[1:9]))
def test_sed_and_peak_stress(row):
    solution = solve(Case.from_settings(row | {"sed": None, "peak_stress": None}))
    peak = float(row["peak_stress"]) if row["peak_stress"] else None
    assert solution.peak_stress == (peak and pytest.approx(peak, rel=3e-4))
    assert solution.volumes[0].sed == pytest.approx(float(row["sed"]), rel=1e-4 if peak else 1e-5)
    assert not solution.warnings


def test_a_plain_bar_in_bending_is_exact():
    """σ = x / a; the volume is a half disc about x = a, and its mean is weighted by x."""
    a, r = 10, 3
    area, first, second, third = pi * r**2 / 2, 2 * r**3 / 3, pi * r**4 / 8, 4 * r**5 / 15
    cubed = a**3 * area - 3 * a**2 * first + 3 * a * second - third
    bar = Case(diameter=2 * a, depth=0, angle=0, load="bending", control_radius=r)
    exact = cubed / (a * area - first) / (2 * a**2)
    assert solve(bar).volumes[0].sed == pytest.approx(exact, rel=1e-8)


def test_tension_and_bending_add_up_in_an_undercut_shoulder():
    """Superposition. The slit is sheared, and its highest peak is compressive under both loads."""
    step = {"width": 40, "depth": 1.2, "angle": 2, "root_radius": 0.01, "poisson": -0.6}
    tension, bending, both = (
        solve(Case(specimen="shoulder", load="combined", tolerance=1e-4, **step, **loads))
        for loads in ({"tension": 1}, {"bending": 1}, {"tension": 1, "bending": 1})
    )
    assert both.peak_stress == pytest.approx(tension.peak_stress + bending.peak_stress, rel=1e-3)
    assert "compressive" in both.warnings[-1]
