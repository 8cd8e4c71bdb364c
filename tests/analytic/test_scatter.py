"""The closed forms of Benedetti et al. (2020); tests/validation has its worked example."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from notchbench.analytic import scatter as forms
from notchbench.analytic.scatter_tables import LEVELS, PRINTED, TABLES


@given(st.sampled_from([60, 90]), st.integers(0, 3), st.floats(0.005, 0.2))
def test_eq_16_inverts_eq_15(angle, level, root):
    radius = forms.limit_control_radius(TABLES[angle].limit[level], root)
    assert forms.largest_root_radius(TABLES[angle], LEVELS[level], radius) == pytest.approx(root)


@pytest.mark.parametrize(
    ("scatter", "root", "radius", "ncv", "words"),
    [
        ((0.11, 1), 0.1, 0.05, 4, "Σ is 0.11, above 0.1"),
        ((0.05, 0.4), 0.1, 0.05, 4, "is 0.4, below 0.5"),
        ((0.05, 2.1), 0.1, 0.05, 4, "is 2.1, above 2"),
        ((0.05, 1), 0.21, 0.05, 4, "root radius"),
        ((0.05, 1), 0.1, 0.002, 4, "below 0.0025"),
        ((0.05, 1), 0.1, 0.09, 4, "above 0.08"),
        ((0.05, 1), 0.1, 0.05, 7.5, "ν is 7.5"),
    ],
)
def test_each_limit_of_table_7_is_named(scatter, root, radius, ncv, words):
    (message,) = forms.violations(forms.InputScatter(*scatter), root, radius, ncv)
    assert words in message


def test_the_recovered_row_lies_between_its_neighbours():
    scatter = forms.InputScatter(0.05, 1.5)
    skews = [forms.radius_skewness(row, scatter) for row in TABLES[60].skewness]
    assert skews == sorted(skews, reverse=True)
    assert TABLES[60].skewness[1] != PRINTED[90].skewness[1]
