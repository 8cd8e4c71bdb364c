"""48 cases from an independent p-version solver (NGSolve, exact arcs): kf to 2e-7, kt to 1e-4."""

import csv
from pathlib import Path

import pytest

from notchbench.studies import Case, solve

TABLE = Path(__file__).parents[1] / "data" / "ngsolve_reference.csv"
ROWS = list(csv.DictReader(TABLE.read_text().splitlines()))
REFERENCE_SED_ERROR = 4e-7


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:6]))
def test_kf_kt_and_an_honest_error(row):
    solution = solve(Case.from_settings(row | {"kf": None, "kt": None}))
    (volume,) = solution.volumes
    assert volume.kf == pytest.approx(float(row["kf"]), rel=1e-6)
    assert solution.kt == (pytest.approx(float(row["kt"]), rel=5e-4) if row["kt"] else None)
    true_error = abs((volume.kf / float(row["kf"])) ** 2 - 1)
    assert true_error <= 2 * volume.error_estimate + REFERENCE_SED_ERROR
    assert volume.error_estimate <= 1e-6
    assert not solution.warnings
