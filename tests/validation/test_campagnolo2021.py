"""Campagnolo and Sapora (2021). Each check states the source of its value and tolerance."""

import csv
from dataclasses import astuple

import pytest

from notchbench.studies.papers.campagnolo2021 import sections
from notchbench.studies.papers.campagnolo2021_tests import TESTS
from notchbench.studies.strength.materials import find_material


@pytest.fixture(scope="module")
def found():
    return list(sections(full=False))


def table(found, title):
    (match,) = (each for part in found for each in part.tables if each.title.startswith(title))
    return match.rows


def test_only_the_tie_differs(found):
    checks = [check for section in found for check in section.checks]
    assert [check for check in checks if check.failed] == []
    differing = [check.item for check in checks if check.status == "differs"]
    assert differing == ["safe predictions by point stress"]


def test_k3_by_fe_is_within_one_and_a_half_percent_of_eq_a1(found):
    rows = table(found, "k₃")
    assert len(rows) == 20
    assert [row[3] for row in rows] == pytest.approx([row[2] for row in rows], rel=0.015)


def test_shallow_k3_by_fe_meets_the_conformal_map(found):
    rows = table(found, "Shape factors")
    assert [row[2] for row in rows] == pytest.approx([row[1] for row in rows], rel=1e-4)


def test_safe_side_counts_and_mean_errors(found):
    methods = {name: rest for name, *rest in table(found, "Each method")}
    assert (methods["ffm, Eq. 20"][0], methods["ffm-point, Eq. 20"][0]) == (13, 10)
    # The paper's conclusion, that point stress is closer and mean stress safer, holds by FE too.
    assert methods["ffm-point, FE"][2] < methods["ffm, FE"][2]
    assert methods["ffm, FE"][0] > methods["ffm-point, FE"][0]


def test_our_copy_matches_the_published_table(shared):
    with (shared / "published/campagnolo2021-table2.csv").open() as file:
        rows = list(csv.reader(file))[1:]
    for test, (name, *printed) in zip(TESTS, rows, strict=True):
        ours = find_material(test.material)
        material = [ours.tensile_strength, ours.axial_limit, ours.torsion_limit, ours.threshold]
        assert name == ours.name
        assert [*material, *astuple(test)[1:]] == [float(x) if x else None for x in printed]
