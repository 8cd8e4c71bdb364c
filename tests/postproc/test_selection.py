"""Polar selection and Foti's Eq. 18, on Williams' fields, whose SED follows it exactly."""

import math

import numpy as np
import pytest

from notchbench.analytic.wedge import Wedge
from notchbench.analytic.williams import williams_displacement
from notchbench.postproc.clipping import clip
from notchbench.postproc.control_volume import ControlVolume
from notchbench.postproc.elements import standard_shape
from notchbench.postproc.selection import correct_to_area, select
from notchbench.solver.field import Block, Field

WEDGE = Wedge(90)
AHEAD = (math.sqrt(0.5), math.sqrt(0.5))


@pytest.fixture(scope="module")
def notch(block_field):
    """A square without its third quadrant: a 90° notch whose bisector is the diagonal."""

    def build(k1=1.0, k2=0.0, half=False, divisions=60, element=("triangle", 6)):
        def displace(points):
            z = points[:, 0] + 1j * points[:, 1]
            theta = np.angle(z * np.exp(-0.25j * np.pi))
            radial, around = sum(
                k * williams_displacement(WEDGE, mode, abs(z), theta, 1.0, 0.3)
                for mode, k in ((1, k1), (2, k2))
            )
            u = (radial + 1j * around) * np.exp(1j * np.angle(z))
            return np.column_stack([u.real, u.imag, 0 * u.real])[:, : points.shape[1]]

        def warp(points):
            # Mirrored so that the triangles' long edges follow the bisector, and graded to the tip.
            plane = points[:, :2] * [-1, 1]
            plane = plane * np.abs(plane).max(axis=1, keepdims=True)
            return np.hstack([plane, points[:, 2:]])

        field = block_field(standard_shape(*element), divisions, displace, warp)
        (block,) = field.blocks
        x, y = field.points[block.cells].mean(axis=1).T[:2]
        keep = ((x > 0) | (y > 0)) & ((y > x) | (not half))
        blocks = (Block(block.shape, block.cells[keep]),)
        return Field(field.points, blocks, field.displacement, field.material)

    return build


def sector(radius=0.3, **options):
    return ControlVolume((0.0, 0.0), radius, **{"angle": 90, "bisector": AHEAD} | options)


def exact(radius):
    """W = e₁ K₁² R^(2λ₁ − 2) / E: Foti's Eq. 13, with e₁ = 0.146233 at 90° in plane strain."""
    return 0.146233 * radius ** (2 * 0.544484 - 2)


def test_equation_18_at_a_crack():
    assert correct_to_area(3.0, 4.0, 1.0, Wedge(0)) == pytest.approx(6.0)


@pytest.mark.parametrize("bisector", [AHEAD, None])
@pytest.mark.parametrize("half", [False, True])
def test_the_correction_recovers_the_sector(notch, half, bisector):
    field, volume = notch(half=half), sector(bisector=bisector)
    selection = select(field, volume)
    area = WEDGE.sector_area(0.3) / (2 if half else 1)
    assert selection.measure == pytest.approx(area, rel=0.03)
    assert selection.corrected == pytest.approx(
        selection.sed * (area / selection.measure) ** (0.544484 - 1), rel=1e-6
    )
    assert selection.corrected == pytest.approx(clip(field, volume).sed, rel=2e-3)
    assert selection.corrected == pytest.approx(exact(0.3), rel=0.01)


def test_the_clipped_sed_converges_as_the_tip_element_shrinks(notch):
    """The error is the tip's share of the energy, h^(2λ₁), and here h is 1/divisions²."""
    coarse, fine = (clip(notch(divisions=n), sector(0.9)).sed / exact(0.9) - 1 for n in (12, 24))
    assert math.log(coarse / fine, 4) == pytest.approx(2 * 0.544484, rel=0.1)


def test_a_larger_selection_is_corrected_down(notch):
    selection = select(notch(), sector(0.01), selection_radius=0.8)
    assert selection.sed == pytest.approx(exact(0.8), rel=0.01)
    assert selection.corrected == pytest.approx(exact(0.01), rel=0.01)


def test_a_slice_that_misses_the_layers_is_not_taken_for_a_wider_radius(notch):
    field = notch(divisions=12, element=("wedge", 15))
    volume = ControlVolume((0, 0, 0), 0.7, 90, front=(0, 0, 1), slice=0.22)
    selection, clipped = select(field, volume), clip(field, volume)
    assert selection.measure > 1.3 * clipped.measure
    assert selection.corrected == pytest.approx(clipped.sed, rel=0.01)


@pytest.mark.parametrize(
    ("loading", "options", "cause"),
    [
        ({"k2": 0.5}, {}, "mixed mode"),
        ({"k2": 0.5}, {"bisector": None}, "mixed mode"),
        ({"k1": 0.0, "k2": 1.0, "half": True}, {}, "mixed mode"),
        ({"k1": 0.0, "k2": 1.0, "half": True}, {"bisector": None}, "mixed mode"),
        ({}, {"root_radius": 0.1}, "rounded root"),
        ({}, {"angle": None}, "needs the angle"),
        ({}, {"angle": 135}, "neither all nor half"),
    ],
)
def test_no_corrected_value_where_the_equation_does_not_hold(notch, loading, options, cause):
    selection = select(notch(**loading), sector(**options))
    assert selection.sed > 0
    assert selection.corrected is None
    assert any(cause in warning for warning in selection.warnings)


def test_the_papers_limits_are_warned_of(notch):
    assert select(notch(), sector(0.6), depth=3.0).warnings == ()
    (wide,) = select(notch(), sector(0.6), depth=2.0).warnings
    assert "0.3 of the notch depth" in wide
    (coarse,) = select(notch(divisions=12), sector(0.6)).warnings
    assert "1/8 of the radius" in coarse


def test_a_volume_smaller_than_any_element_selects_nothing(notch):
    selection = select(notch(divisions=2), sector(0.01))
    assert (selection.sed, selection.measure, selection.corrected) == (None, 0, None)
    assert "empty" in selection.warnings[0]
