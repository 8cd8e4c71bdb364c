"""The skew-normal distribution, against SciPy's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import skewnorm

from notchbench.analytic.skew_normal import Distribution, SkewNormal


@given(st.floats(-0.995, 0.995), st.floats(1e-3, 0.5))
def test_matching_gives_back_the_moments(skewness, deviation):
    fitted = SkewNormal.matching(Distribution(1.0, deviation, skewness))
    reference = skewnorm(fitted.shape, fitted.location, fitted.scale)
    assert reference.stats("mvs") == pytest.approx((1.0, deviation**2, skewness), abs=1e-9)
    x = np.linspace(1 - 2 * deviation, 1 + 2 * deviation, 5)
    assert fitted.density(x) == pytest.approx(reference.pdf(x))


def test_draws_have_the_moments():
    sample = SkewNormal.matching(Distribution(2, 0.3, 0.6)).sample(np.random.default_rng(1), 10**6)
    found = Distribution.of(sample)
    # Four standard errors.
    assert (found.mean, found.deviation) == pytest.approx((2, 0.3), abs=1.2e-3)
    assert found.skewness == pytest.approx(0.6, abs=0.012)


def test_too_much_skewness_keeps_the_mean_and_the_deviation():
    fitted = SkewNormal.matching(Distribution(1, 0.2, 1.7))
    moments = skewnorm(fitted.shape, fitted.location, fitted.scale).stats("mvs")
    assert moments == pytest.approx((1, 0.04, 0.995))
