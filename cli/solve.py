"""`notchbench solve`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import AsJson, Force, PictureFormat, Settings, picture_suffix, with_case
from .output import show_case, show_json, show_kt, show_table, show_text, show_warnings

if TYPE_CHECKING:
    from ..studies.model.solution import Solution, Volume


@with_case
def command(
    settings: Settings,
    out: Annotated[
        Path | None, typer.Option(help="Folder for field.vtu, notch.png and bisector.csv.")
    ] = None,
    picture_format: PictureFormat = "png",
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Solve one specimen: SED, kf and kt with their error, beside the formulas."""
    from ..common.files import refuse_overwrite, write_csv
    from ..studies.model.case import Case
    from ..studies.model.solving import solve

    case = Case.from_settings(settings).with_control_radius()
    names = ("field.vtu", f"notch.{picture_suffix(picture_format)}", "bisector.csv")
    files = [out / name for name in names] if out else []
    refuse_overwrite(files, force)
    solution = solve(case)
    if files:
        from ..report.field import draw_field
        from ..report.style import save_figure
        from ..report.vtu import write_vtu

        write_vtu(solution, files[0], overwrite=True)
        save_figure(draw_field(solution), files[1], overwrite=True)
        units = case.unit_system
        # Headers stay bare unless the user asked for units, for programs read them.
        columns = (units.label("distance", "length"), units.label("stress", "stress"))
        header = columns if "units" in settings else ("distance", "stress")
        write_csv(files[2], header, solution.bisector_table())
    show_warnings(solution.warnings)
    if as_json:
        show_json(solution)
    else:
        _show(solution)


def _show(solution: "Solution") -> None:
    from ..analytic.wedge import Wedge
    from ..studies.model.handbook import handbook_values

    case, units = solution.case, solution.case.unit_system
    show_case(case.as_dict())
    show_text(f"{case.mesh} mesh: {solution.dofs:,} unknowns\n")
    show_kt(solution.kt, handbook_values(case, solution.kt))
    if solution.peak_stress is not None and solution.peak_stress != solution.kt:
        show_text(f"peak_stress = {units.text(solution.peak_stress, 'stress', '.5g')}")
    for name, value in solution.nsif.items():
        if value:
            unit = units.nsif_unit(Wedge(case.angle).eigenvalue(int(name[1])))
            quantity = f"{value:#.6g} {unit}".rstrip()
            show_text(f"{name} = {quantity}  (NSIF, K = sqrt(2 pi) r^(1 - lambda) stress)")
    if len(solution.volumes) == 1:
        show_text(f"kf = {solution.volumes[0].kf:#.7g}")
    if solution.volumes:
        radius, sed = units.label("control_radius", "length"), units.label("sed", "stress")
        columns = (radius, "method", sed, "kf", "error_estimate", "sed beside FE")
        show_table(columns, [row for volume in solution.volumes for row in _rows(volume)])


def _rows(volume: "Volume") -> Iterator[tuple[object, ...]]:
    """The FE result, then each other estimate of it."""
    error = f"{volume.error_estimate:.1e}"
    yield volume.control_radius, "FE", f"{volume.sed:#.7g}", f"{volume.kf:#.7g}", error, None
    others: dict[str, float | None] = {name: by.sed for name, by in volume.analytic.items()}
    if volume.selection:
        others |= {"selection": volume.selection.sed, "corrected": volume.selection.corrected}
    for name, sed in others.items():
        if sed is not None:
            ratio = sed / volume.sed
            kf = volume.kf * ratio**0.5
            yield "", name, f"{sed:#.7g}", f"{kf:#.7g}", None, f"{ratio - 1:+.3%}"
