import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from notchbench.analytic.wedge import Wedge
from notchbench.analytic.williams import williams_displacement, williams_stress

ON_BISECTOR = {1: 1, 2: 2, 3: 1}  # the component that defines each mode's NSIF


@pytest.mark.parametrize("mode", [1, 2, 3])
@given(angle=st.floats(0, 180))
@example(angle=0)
@example(angle=360 - math.degrees(4.493409457909064))
@example(angle=180)
def test_flanks_are_free_and_the_nsif_is_one(mode, angle):
    wedge = Wedge(angle)
    on_flanks = williams_stress(wedge, mode, 1, [-wedge.gamma, wedge.gamma])
    assert on_flanks[1:] == pytest.approx(0, abs=1e-12)
    ahead = williams_stress(wedge, mode, 0.3, 0)[ON_BISECTOR[mode]]
    assert math.sqrt(2 * math.pi) * 0.3 ** (1 - wedge.eigenvalue(mode)) * ahead == pytest.approx(1)


def test_a_crack_has_irwins_field():
    theta = np.linspace(-3, 3, 7)
    c, s = np.cos(theta / 2), np.sin(theta / 2)
    stress = williams_stress(Wedge(0), 1, 1 / (2 * math.pi), theta)
    assert stress == pytest.approx(np.array([c * (1 + s**2), c**3, s * c**2]))


@pytest.mark.parametrize("state", ["plane-strain", "plane-stress"])
@pytest.mark.parametrize("angle", [0, 60, 100, 135, 180])
@pytest.mark.parametrize("mode", [1, 2, 3])
def test_displacements_and_stresses_obey_hookes_law(mode, angle, state):
    wedge, young, poisson, r, step = Wedge(angle), 7.0, 0.27, 0.8, 1e-5
    theta = np.linspace(-1, 1, 9) * wedge.gamma

    def u(r, theta):
        return williams_displacement(wedge, mode, r, theta, young, poisson, state)

    by_r = (u(r + step, theta) - u(r - step, theta)) / (2 * step)
    by_arc = (u(r, theta + step) - u(r, theta - step)) / (2 * step * r)
    shear = young / (2 * (1 + poisson))
    if mode == 3:
        expected = shear * np.array([by_r[0], by_arc[0]])
    else:
        radial, hoop = by_r[0], by_arc[1] + u(r, theta)[0] / r
        lame = 2 * shear * poisson / (1 - (2 if state == "plane-strain" else 1) * poisson)
        pressure = lame * (radial + hoop)
        sliding = by_arc[0] + by_r[1] - u(r, theta)[1] / r
        expected = [pressure + 2 * shear * radial, pressure + 2 * shear * hoop, shear * sliding]
    assert williams_stress(wedge, mode, r, theta) == pytest.approx(np.array(expected), abs=1e-7)
