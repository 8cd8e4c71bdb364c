"""Sapora et al. (2021). Each check states the source of its value and tolerance."""

import csv

import pytest

from notchbench.analytic.notch_responses import regime_limits
from notchbench.analytic.shape_factors import TABLE_1
from notchbench.studies.papers.sapora2021 import sections
from notchbench.studies.strength.materials import find_material


@pytest.fixture(scope="module")
def checks():
    return {check.item: check for section in sections(full=False) for check in section.checks}


def test_every_difference_is_explained(checks):
    assert [check for check in checks.values() if check.failed] == []


def test_table_1_by_fe_is_within_one_percent_but_for_one_entry(checks):
    factors = [check for item, check in checks.items() if item[0] in "βμ"]
    assert len(factors) == 13 + 2 * 12
    assert [check.item for check in factors if check.status != "agrees"] == ["β (edge) at 165°"]
    # NGSolve, order 5 on a graded mesh of a plate 2000 depths wide.
    assert checks["β (edge) at 165°"].computed == pytest.approx(1.6214, abs=2e-4)


def test_cracks_have_their_classical_factors(checks):
    assert checks["β (centre) at 0°"].computed == pytest.approx(3.14159265**0.5, rel=1e-5)
    edge_crack = 1.1215 * 3.14159265**0.5
    assert checks["β (edge) at 0°"].computed == pytest.approx(edge_crack, rel=1e-4)
    assert checks["μ at 180°"].computed == pytest.approx(edge_crack, rel=3e-4)


def test_regime_limits_widen_with_the_tolerance():
    limits = [regime_limits(tolerance) for tolerance in (0.03, 0.05, 0.1, 0.5)]
    assert all(first < second for first, second in limits)
    assert all(list(column) == sorted(column) for column in zip(*limits, strict=True))


def test_our_copies_match_the_published_tables(shared):
    with (shared / "published/sapora2021-table1.csv").open() as file:
        assert [list(map(float, row)) for row in list(csv.reader(file))[1:]] == TABLE_1.tolist()
    with (shared / "published/sapora2021-table3.csv").open() as file:
        for name, *printed, _ in list(csv.reader(file))[1:]:
            ours = find_material(name)
            assert [ours.load_ratio, ours.threshold, ours.axial_limit] == list(map(float, printed))
