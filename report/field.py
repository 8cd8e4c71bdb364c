"""A picture of a solution: the mesh, and the SED with the control volumes, zoomed on the notch."""

from dataclasses import replace

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ..meshing.sections.section import Section, Side
from ..meshing.specimen import Specimen
from ..studies.model.solution import Solution
from .close_up import ACCENT, Window, add_key, draw_close_up, draw_mesh, window_on
from .section import plot_section
from .style import INK, add_axes, new_figure

_CLEARANCE = 0.04  # of a view's height: keeps the frame off a crack on the line of symmetry


def draw_field(solution: Solution) -> Figure:
    """The modelled part about the notch, and a close view of the root.

    Args:
        solution: What `solve` returned.

    Examples:
        >>> from notchbench.studies import Case, solve
        >>> figure = draw_field(solve(Case(width=20, depth=3, angle=90, control_radius=0.3)))
        >>> figure.axes[1].get_title(loc="left")
        'SED at the notch'
    """
    case, figure = solution.case, new_figure(10, 4.6)
    geometry, units = case.geometry, case.unit_system
    (left, bottom), (right, top) = geometry.section.box
    height = geometry.mouth_height + geometry.span
    outline = _with_crack(geometry)
    labels = units.label("radius x" if case.is_shaft else "x", "length"), units.label("y", "length")

    title = f"Mesh: {solution.dofs:,} unknowns"
    overview = add_axes(figure, title, *labels, place=(1, 2, 1), grid=False)
    plot_section(overview, outline, fill=None)
    draw_mesh(
        overview, solution.field, Window(left, right, max(bottom, -height), min(top, height)), INK
    )
    close = window_on(geometry.section, solution.notch, case.radii)
    size = close.right - close.left, close.top - close.bottom
    overview.add_patch(Rectangle((close.left, close.bottom), *size, fill=False, color=ACCENT))

    zoom = add_axes(figure, "SED at the notch", *labels, place=(1, 2, 2), grid=False)
    plot_section(zoom, outline, fill=None)
    bar = units.label("strain energy density", "stress")
    lines = draw_close_up(zoom, solution.field, geometry.section, solution.notch, case.radii, bar)
    for axes in (overview, zoom) if outline.cracks else ():
        low, high = axes.get_ylim()
        axes.set_ylim(low - _CLEARANCE * (high - low), high)
    add_key(figure, lines, [(v.control_radius, v.sed) for v in solution.volumes], units)
    figure.axes[0].get_subplotspec().get_gridspec().set_width_ratios([1, 1.5])  # type: ignore[union-attr]
    return figure


def _with_crack(specimen: Specimen) -> Section:
    """In the half that is modelled, a crack is only a side in line with the ligament."""
    if specimen.angle or not specimen.sharp:
        return specimen.section
    mouth = specimen.root - specimen.inward * specimen.depth
    return replace(specimen.section, cracks=(Side("crack", (mouth, 0), (specimen.root, 0)),))
