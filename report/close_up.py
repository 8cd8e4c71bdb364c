"""A window on one of our fields: its mesh, its SED, and a notch's control circles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator

from ..common.arrays import Ints
from ..common.units import UnitSystem
from ..meshing.sections.curves import Points
from ..meshing.sections.notches import Notch
from ..meshing.sections.section import Section
from ..postproc.imported.outlines import element_edges
from ..solver.field import Field
from .section import CRACK
from .style import COLOUR_MAP, add_legend
from .tessellation import tessellate

ACCENT = "#D55E00"
# Closer together ahead of the tip, where a thin crescent has all its length.
_TURNS = math.pi * np.linspace(-1, 1, 721) * np.abs(np.linspace(-1, 1, 721))


@dataclass(frozen=True)
class Window:
    left: float
    right: float
    bottom: float
    top: float


def window_on(section: Section, notch: Notch, radii: Sequence[float]) -> Window:
    """A view that holds the notch's control volumes, and shows no more than the section's box."""
    tip = complex(*notch.tip)
    arcs = zip(radii, _control_arcs(section, notch, radii), strict=True)
    horns = [2 * np.nanmax(np.abs(arc - tip), initial=radius) for radius, arc in arcs]
    (left, bottom), (right, top) = section.box
    span = min(right - left, top - bottom)
    reach = min(max(horns, default=2 * notch.root_radius or span / 10), span)
    # On a line of symmetry the view is of one side, and can reach further.
    low, high = (0, 1.4) if tip.imag == bottom else (-0.8, 0.8)
    return Window(
        tip.real - reach, tip.real + reach, tip.imag + low * reach, tip.imag + high * reach
    )


def draw_close_up(
    axes: Axes, field: Field, section: Section, notch: Notch, radii: Sequence[float], label: str
) -> list[Line2D]:
    """The SED about a notch, with a colour bar of this `label`; returns the circles' lines."""
    window = window_on(section, notch, radii)
    _draw_sed(axes, field, notch, window, label)
    draw_mesh(axes, field, window, "white")
    arcs = _control_arcs(section, notch, radii)
    return [axes.plot(arc.real, arc.imag, color=ACCENT, linewidth=1.8)[0] for arc in arcs]


def add_key(
    figure: Figure, circles: list[Line2D], seds: Sequence[tuple[float, float]], units: UnitSystem
) -> None:
    """Name the control circles, which have these radii and SEDs, and a crack if one is drawn."""
    lines, labels = circles[:1], ["control volumes"] * bool(circles)
    if len(circles) == 1:
        radius, sed = units.text(seds[0][0], "length"), units.text(seds[0][1], "stress", ".6g")
        labels = [f"control volume, radius {radius}: mean SED {sed}"]
    cracks = [line for axes in figure.axes for line in axes.lines if line.get_label() == CRACK]
    if cracks:  # the last is the coloured line, over its white halo
        lines, labels = [*lines, cracks[-1]], [*labels, "crack"]
    add_legend(figure, lines, labels)


def draw_mesh(axes: Axes, field: Field, window: Window, colour: str) -> None:
    cells = _visible(field, window)
    edges = element_edges(field, field.blocks[0], cells, 8 if len(cells) < 5000 else 1)
    outlines = list(edges.reshape(len(cells), -1, 2))
    width = 0.4 if len(cells) < 2000 else 0.1
    axes.add_collection(LineCollection(outlines, colors=colour, linewidths=width))
    axes.set(xlim=(window.left, window.right), ylim=(window.bottom, window.top), aspect="equal")
    axes.locator_params(nbins=5)
    # Far from the origin, a small window's ticks have many digits: whole ones, but fewer.
    axes.ticklabel_format(useOffset=False)
    if max(abs(window.left), abs(window.right)) > 1000 * (window.right - window.left):
        axes.locator_params(axis="x", nbins=3)


def _control_arcs(section: Section, notch: Notch, radii: Sequence[float]) -> list[Points]:
    """Each control circle, with NaN where it is outside the material."""
    arcs = []
    for radius in radii:
        points = notch.centre + (notch.offset + radius) * complex(*notch.bisector) * np.exp(
            1j * _TURNS
        )
        arcs.append(np.where(section.contains(points), points, np.nan))
    return arcs


def _visible(field: Field, window: Window) -> Ints:
    nodes = field.points[field.blocks[0].cells]
    after = nodes.max(axis=1) > (window.left, window.bottom)
    return np.flatnonzero(np.all(after & (nodes.min(axis=1) < (window.right, window.top)), axis=1))


def _draw_sed(axes: Axes, field: Field, notch: Notch, window: Window, label: str) -> None:
    cells = _visible(field, window)
    drawn = tessellate(field, cells, int(np.clip(math.sqrt(40_000 / len(cells)), 1, 16)))
    sed, (x, y) = drawn.samples.sed.ravel(), drawn.samples.position.reshape(-1, 2).T
    # A sharp tip is singular, so the scale is set by what can be seen.
    distance = np.hypot(x - notch.tip[0], y - notch.tip[1]) / (window.top - notch.tip[1])
    seen = sed[(distance < 1) & (distance >= (0.04 if notch.sharp else 0))]
    high = float(seen.max()) or 1.0
    low = float(np.clip(seen.min(), high / 100, high / 2))
    picture = axes.tripcolor(
        x,
        y,
        np.clip(sed, low, high),
        triangles=drawn.triangles.reshape(-1, 3),
        shading="gouraud",
        cmap=COLOUR_MAP,
        norm=LogNorm(low, high),
        rasterized=True,
    )
    bar = axes.figure.colorbar(
        picture,
        cax=axes.inset_axes((1.03, 0, 0.04, 1)),
        label=label,
        extend="both" if notch.sharp else "min",
    )
    ticks = _round_ticks(low, high)
    bar.set_ticks(ticks, labels=[f"{tick:.3g}" for tick in ticks])
    bar.minorticks_off()


def _round_ticks(low: float, high: float) -> list[float]:
    locator = LogLocator(subs=(1, 2, 5)) if high > 8 * low else MaxNLocator(5, steps=(1, 2, 5, 10))
    return [float(tick) for tick in locator.tick_values(low, high) if low <= tick <= high]
