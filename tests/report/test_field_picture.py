import pytest

from notchbench.report import draw_field
from notchbench.studies import Case, solve


def picture(**keys):
    plate = {"width": 20, "depth": 4, "angle": 0, "control_radius": 0.2, "units": "mm-MPa"}
    return draw_field(solve(Case(**plate | keys)))


@pytest.mark.parametrize(("specimen", "ends"), [("bar", [10, 6]), ("centre", [0, 4])])
def test_a_crack_is_drawn_clear_of_the_frame_and_named(specimen, ends):
    figure = picture(specimen=specimen)
    for axes in figure.axes:
        crack = next(line for line in axes.lines if line.get_label() == "crack")
        assert list(crack.get_xdata()) == ends
        assert axes.get_ylim()[0] < 0
    volume, crack = (text.get_text() for text in figure.legends[0].get_texts())
    assert crack == "crack"
    assert "radius 0.2 mm" in volume
    assert volume.endswith("MPa")


@pytest.mark.parametrize("keys", [{}, {"root_radius": 4}, {"depth": 0}, {"young": 2e11}])
def test_the_colour_bar_has_several_round_ticks(keys):
    (bar,) = picture(**keys).axes[1].child_axes
    ticks = bar.get_yticks()
    assert len(ticks) >= 3
    assert [float(f"{tick:.2g}") for tick in ticks] == pytest.approx(ticks, rel=1e-9)
