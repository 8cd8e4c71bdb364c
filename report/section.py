"""A section on Matplotlib axes: its material, true arcs, cracks and the numbers of its sides."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ..meshing.drawings.sides import whole_sides
from ..meshing.sections.curves import expand
from ..meshing.sections.section import Loop, Section, curves_of
from ..studies.drawings.outlining import Outline
from .style import INK, LITERAL, PALETTE, add_axes, new_figure

MATERIAL = "#DCE9F2"
MOST_NUMBERS = 150
CRACK = "crack"  # the label of a crack's lines
_CRACK_STROKES = (("white", 4.2), ("#C2185B", 2.4))  # the halo shows it on a dark field too
_BEZIER_TURN = math.pi / 8  # a cubic follows this much of a circle to 1e-7 of its radius
# As shares of the section's size:
_LABEL_SPACING = 0.035
_NUMBERED_MARGIN = 0.1


def draw_outline(result: Outline) -> Figure:
    """A drawing's section with its sides numbered.

    Args:
        result: What `outline` returned.

    Examples:
        >>> from notchbench.studies import outline
        >>> figure = draw_outline(outline("examples/lug.dxf"))
        >>> sorted(text.get_text() for text in figure.axes[0].texts)[-3:]
        ['8', '9', 'H1']
    """
    (left, bottom), (right, top) = result.box
    margins = 2 * _NUMBERED_MARGIN * result.section.size
    shape = (top - bottom + margins) / (right - left + margins)
    figure = new_figure(max(7 * min(1 / shape, 1), 3.5) + 0.8, 7 * min(shape, 1) + 0.9)
    x_label = "radius x (mm)" if result.axisymmetric else "x (mm)"
    name = "".join(letter if letter.isprintable() else "?" for letter in result.drawing.name)
    axes = add_axes(figure, f"{name}: {result.area:.6g} mm²", x_label, "y (mm)", grid=False)
    plot_section(axes, result.section, numbered=True)
    if result.axisymmetric:
        axes.axvline(0, color=INK, linewidth=0.6, linestyle="-.")
    return figure


def plot_section(
    axes: Axes, section: Section, *, numbered: bool = False, fill: str | None = MATERIAL
) -> None:
    """Draw the section to scale, and frame it.

    Args:
        axes: Where to draw.
        section: What to draw.
        numbered: Whether to mark each side with its label. Where the labels would hide
            each other, the longer sides get theirs.
        fill: The material's colour, or None for edges alone, as over a field.
    """
    path = section_path(section)
    if fill:
        axes.add_artist(PathPatch(path, facecolor=fill, linewidth=0, zorder=0.8))
    axes.add_artist(PathPatch(path, fill=False, edgecolor=INK, linewidth=1.1, zorder=2))
    for crack in section.cracks:
        x, y = zip(crack.start, crack.end, strict=True)
        for colour, width in _CRACK_STROKES:
            axes.plot(x, y, color=colour, lw=width, solid_capstyle="butt", zorder=2.1, label=CRACK)
    (left, bottom), (right, top) = section.box
    margin = (_NUMBERED_MARGIN if numbered else 0.05) * section.size
    axes.set_xlim(left - margin, right + margin)
    axes.set_ylim(bottom - margin, top + margin)
    axes.set_aspect("equal")
    if numbered:
        _number(axes, section)


def section_path(section: Section) -> Path:
    """The loops as one path, which also serves to clip a field to the material."""
    return Path.make_compound_path(*map(_loop_path, section.loops))


def _loop_path(loop: Loop) -> Path:
    whole = curves_of(loop)
    counts = np.maximum(np.ceil(np.abs(whole.turn) / _BEZIER_TURN), 1).astype(np.int64)
    rows, step = expand(counts)
    curves, count = whole[rows], counts[rows]
    first, last = step / count, (step + 1) / count
    start, end = curves.at(first), curves.at(last)
    handle = np.abs(end - start) / (3 * np.cos(curves.turn / count / 4) ** 2)
    controls = [start + handle * curves.direction(first), end - handle * curves.direction(last)]
    points = np.concatenate([start[:1], np.column_stack([*controls, end]).ravel(), start[:1]])
    codes = [Path.MOVETO, *[Path.CURVE4] * (len(points) - 2), Path.CLOSEPOLY]
    return Path(np.column_stack([points.real, points.imag]), codes)


def _number(axes: Axes, section: Section) -> None:
    spacing = _LABEL_SPACING * section.size
    taken: list[complex] = []
    for side in sorted(whole_sides(section), key=lambda side: -side.length):
        at, outward = complex(*side.at), complex(*side.outward)
        spots = (at + spacing * outward * step for step in (1.1, 2.2, 2 + 1j, 2 - 1j, -1.2))
        spot = next((s for s in spots if all(abs(s - t) > 1.2 * spacing for t in taken)), None)
        if spot is None:
            continue
        taken.append(spot)
        axes.annotate(
            side.label,
            side.at,
            (spot.real, spot.imag),
            ha="center",
            va="center",
            fontsize=8,
            color=PALETTE[0],
            bbox={"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none"},
            arrowprops={"arrowstyle": "-", "color": PALETTE[0], "lw": 0.6, "shrinkB": 0},
            **LITERAL,
        )
        if len(taken) == MOST_NUMBERS:
            return
