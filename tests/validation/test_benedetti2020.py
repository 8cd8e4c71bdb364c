"""Benedetti, Dallago and Santus (2020). Each check carries its tolerance and the reason for it."""

import csv

import pytest

from notchbench.studies.papers.benedetti2020 import sections
from notchbench.studies.papers.benedetti2020_data import CAMPAIGNS


@pytest.fixture(scope="module")
def checks():
    return [check for section in sections(full=False) for check in section.checks]


@pytest.mark.parametrize(
    ("prefix", "count", "differing"),
    [
        ("A.", 19, 0),
        ("Table 3", 4, 2),
        ("Table 4", 8, 0),
        ("Table 5", 10, 0),
        ("Table 6", 10, 10),
        ("Table 8", 10, 4),
        ("Table 9", 10, 0),
        ("Table 11", 57, 3),
        ("Table 12", 20, 1),
        ("Table 13", 44, 8),
    ],
)
def test_every_number_agrees_or_its_difference_is_explained(checks, prefix, count, differing):
    own = [check for check in checks if check.item.startswith(prefix)]
    assert len(own) == count
    assert [check for check in own if check.failed] == []
    assert sum(check.status == "differs" for check in own) <= differing


def test_our_table_9_is_the_published_one(shared):
    with (shared / "published" / "benedetti2020-table9.csv").open() as stream:
        keys = ("poisson", "life", "k1_mpa", "k2_mpa", "k3", "amplitude_mpa", "deviation_mpa")
        published = [tuple(float(row[key]) for key in keys) for row in csv.DictReader(stream)]
    ours = [
        (tests.poisson, tests.life, *vars(row).values())
        for tests in CAMPAIGNS
        for row in (tests.plain, *tests.notched.values())
    ]
    assert ours == published
