"""Figures of a part: the whole with its supports, loads and notches, and each notch close up."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ...common.errors import InputError
from ...studies.drawings.drafts import Draft, draft_of
from ...studies.parts.part import Part
from ...studies.parts.results import NotchResult, PartSolution
from ..close_up import add_key, draw_close_up
from ..section import plot_section
from ..style import INK, LITERAL, add_axes, new_figure
from .pen import FONT
from .symbols import Symbol, bounds, symbols_of

_SIZE = 520  # pixels, of the part's longer side
_PIXELS_PER_INCH = 105
_RIM = 15 + 15j
_LEAST_FRAME = 300 + 120j


def draw_part(part: Part | PartSolution | Draft) -> Figure:
    """The part with its supports, loads and numbered notches. It needs no solve, and no load.

    Args:
        part: A `Part`; or what `solve_part` returned, to mark each notch where its stress peaks.

    Examples:
        >>> from notchbench.studies import Part
        >>> step = Part(
        ...     state="plane-strain",
        ...     outline=[[0, 0], [60, 0], [60, 10], [30, 10, 2], [30, 20], [0, 20]],
        ...     support=[{"at": [0, 5], "fix": "xy"}],
        ... )
        >>> [text.get_text() for text in draw_part(step).axes[0].texts]
        ['support 1\\nfix xy', '1', 'R2']
    """
    solved = part.notches if isinstance(part, PartSolution) else ()
    part = part.part if isinstance(part, PartSolution) else part
    draft = part if isinstance(part, Draft) else draft_of(part)
    part, notches = draft.part, {each.number: each.notch for each in solved}
    notches |= {n: notch for n, notch in enumerate(part.found, start=1) if n not in notches}
    scale, units = _SIZE / part.section.size, part.unit_system
    symbols = symbols_of(draft, scale, list(notches.items()))
    low, high = bounds(symbols, part.section, scale)
    size = high - low + 2 * _RIM
    size = complex(max(size.real, _LEAST_FRAME.real), max(size.imag, _LEAST_FRAME.imag))

    figure = new_figure(size.real / _PIXELS_PER_INCH + 0.8, size.imag / _PIXELS_PER_INCH + 0.85)
    title = part.state + f", thickness {units.text(part.thickness or 1, 'length')}" * (
        not part.revolved
    )
    axes = add_axes(figure, title, *_axis_labels(part), grid=False)
    plot_section(axes, part.section)
    if part.revolved:
        axes.axvline(0, color=INK, linewidth=0.6, linestyle="-.")
    for symbol in symbols:
        _draw_symbol(axes, symbol, scale)
    low, high = ((low + high + sign * size) / 2 / scale for sign in (-1, 1))
    axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag))
    return figure


def draw_notch(solution: PartSolution, number: int | None = None) -> Figure:
    """A close view of one notch: the SED, the mesh and the control volumes.

    Args:
        solution: What `solve_part` returned.
        number: The notch's, as in `draw_part`; by default that of the worst.

    Examples:
        >>> from notchbench.studies import Part, solve_part
        >>> plate = Part(
        ...     state="plane-stress",
        ...     outline=[[-20, -20], [20, -20], [20, 20], [-20, 20]],
        ...     hole=[{"centre": [0, 0], "radius": 2}],
        ...     load=[{"at": [0, 20], "stress": 1}, {"at": [0, -20], "stress": 1}],
        ... )
        >>> draw_notch(solve_part(plate)).axes[0].get_title(loc="left")
        'Notch 1, a hole: peak stress 3.086'
    """
    found = next((each for each in solution.notches if number in (None, each.number)), None)
    if found is None:
        known = ", ".join(map(str, solution.part.numbers)) or "none"
        raise InputError(f"number must be that of a solved notch ({known}); got {number}")
    part, figure = solution.part, new_figure(6.6, 5)
    axes = add_axes(figure, _title(found, part), *_axis_labels(part), grid=False)
    plot_section(axes, part.section, fill=None)
    figure.set_layout_engine("constrained", rect=(0, 0, 0.96, 1))  # room for the bar's label
    bar = part.unit_system.label("strain energy density", "stress")
    lines = draw_close_up(axes, found.ligament.field, part.section, found.notch, part.radii, bar)
    add_key(figure, lines, [(v.control_radius, v.sed) for v in found.volumes], part.unit_system)
    return figure


def _title(notch: NotchResult, part: Part) -> str:
    title = f"Notch {notch.number}, a {notch.kind}"
    title += " on the opposite meridian" * (notch.meridian == "opposite")
    if notch.peak_stress is None:
        return title + f" of {notch.angle:.4g}°" * (notch.kind == "corner")
    return f"{title}: peak stress {part.unit_system.text(notch.peak_stress, 'stress', '.4g')}"


def _axis_labels(part: Part) -> tuple[str, str]:
    units = part.unit_system
    return units.label("radius x" if part.revolved else "x", "length"), units.label("y", "length")


def _draw_symbol(axes: Axes, symbol: Symbol, scale: float) -> None:
    def xy(point: complex) -> tuple[float, float]:
        return point.real / scale, point.imag / scale

    lines = [np.array([*map(xy, line)]) for line in (*symbol.strokes, symbol.leader) if line]
    axes.add_collection(LineCollection(lines, colors=symbol.colour, linewidths=0.9, zorder=3))
    size = 72 * FONT / _PIXELS_PER_INCH
    style = {"color": symbol.colour, "fontsize": size, "ha": "center", "va": "center", **LITERAL}
    if symbol.badge:
        ring = {"facecolor": "white", "edgecolor": symbol.colour, "linewidth": 0.8, "zorder": 4}
        axes.add_patch(Circle(xy(symbol.badge_at), symbol.ring / scale, **ring))
        axes.text(*xy(symbol.badge_at - 1j), symbol.badge, zorder=5, **style)
    if symbol.label:
        label = axes.text(*xy(symbol.at + symbol.ring - 1j), "\n".join(symbol.label), **style)
        if not symbol.badge:
            label.set_bbox({"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0})
