"""`notchbench part`."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .options import AsJson, Force, PictureFormat, picture_suffix
from .output import progress_bar, show_json, show_table, show_text, show_warnings

if TYPE_CHECKING:
    from ..common.units import UnitSystem
    from ..studies.parts.part import Part
    from ..studies.parts.results import NotchResult, PartSolution

_QUIET_BELOW = 20  # notches: fewer are solved before a progress bar could be read


def command(
    file: Annotated[Path, typer.Argument(help="A part file, in TOML.")],
    notch: Annotated[
        list[int] | None,
        typer.Option(help="Solve only the notch of this number; repeat the flag for several."),
    ] = None,
    control_radius: Annotated[
        list[str] | None, typer.Option(help="In place of the file's; repeat it for several.")
    ] = None,
    tolerance: Annotated[float | None, typer.Option(help="In place of the file's.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(help="Folder for part.png, a close-up of each notch, field.vtu, report.html."),
    ] = None,
    draw: Annotated[
        bool, typer.Option("--draw", "--no-solve", help="Only check and draw the part: no solve.")
    ] = False,
    picture_format: PictureFormat = "png",
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Solve your own part: find every notch, and rank them by their SED."""
    from ..common.files import refuse_overwrite
    from ..studies.parts.part import Part

    suffix = picture_suffix(picture_format)
    flags = {"notches": notch, "control_radius": control_radius, "tolerance": tolerance}
    changes = {key: value for key, value in flags.items() if value is not None}
    if draw:
        picture = out / f"part.{suffix}" if out else Path(f"{file.stem}.{suffix}")
        refuse_overwrite([picture], force)
        _draw(file, changes, picture, as_json)
        return
    part = Part.from_file(file, **changes)
    names = ["field.vtu", "report.html", f"part.{suffix}"]
    names += [f"notch-{number}.{suffix}" for number in part.numbers]
    files = [out / name for name in names] if out else []
    refuse_overwrite(files, force)
    solution = _solve(part)
    if files:
        _write(solution, *files)
    show_warnings(solution.warnings)
    if as_json:
        show_json(solution)
    else:
        _show(solution)
        if out:
            show_text(f"\nWrote the pictures, field.vtu and report.html to {out}.")


def _draw(file: Path, changes: dict[str, Any], picture: Path, as_json: bool) -> None:
    """A part that cannot be solved is drawn all the same, and a warning says why it cannot."""
    from ..common.files import read_text
    from ..meshing.sections.section import place
    from ..report.sketches.part_figures import draw_part
    from ..report.style import save_figure
    from ..studies.drawings.drafts import read_draft
    from ..studies.model.settings import parse_toml, standard_keys
    from ..studies.parts.results import kind_of

    draft = read_draft(standard_keys(parse_toml(read_text(file), str(file))) | changes, file.parent)
    save_figure(draw_part(draft), picture, overwrite=True)
    warnings = [*draft.warnings, *[f"it cannot be solved yet: {draft.fault}"] * bool(draft.fault)]
    show_warnings(warnings)
    columns = ("number", "kind", "tip", "angle", "root_radius")
    found = enumerate(draft.part.found, start=1)
    rows = [(number, kind_of(n), n.tip, n.angle, n.root_radius) for number, n in found]
    if as_json:
        notches = [dict(zip(columns, row, strict=True)) for row in rows]
        show_json(
            {"picture": picture, "fault": draft.fault, "notches": notches, "warnings": warnings}
        )
        return
    show_text(f"Wrote {picture}. Nothing was solved.")
    if rows:
        show_table(("notch", *columns[1:]), [(*r[:2], place(r[2])[1:-1], *r[3:]) for r in rows])


def _write(solution: "PartSolution", vtu: Path, page: Path, whole: Path, *close_ups: Path) -> None:
    from ..report.pages.writing import write_page
    from ..report.sketches.part_figures import draw_notch, draw_part
    from ..report.style import save_figure
    from ..report.vtu import write_vtu

    write_vtu(solution, vtu, overwrite=True)
    write_page(solution, page, overwrite=True)
    save_figure(draw_part(solution), whole, overwrite=True)
    with _progress("drawing", len(close_ups)) as progress:
        for done, (number, path) in enumerate(zip(solution.part.numbers, close_ups, strict=True)):
            save_figure(draw_notch(solution, number), path, overwrite=True)
            progress(done + 1, len(close_ups))


def _progress(label: str, notches: int) -> AbstractContextManager[Callable[[int, int], None]]:
    return nullcontext(lambda *_: None) if notches < _QUIET_BELOW else progress_bar(label)


def _solve(part: "Part") -> "PartSolution":
    from ..studies.parts.solving import solve_part

    with _progress("solving", len(part.found)) as progress:
        return solve_part(part, progress)


def _show(solution: "PartSolution") -> None:
    part, notches, units = solution.part, solution.notches, solution.part.unit_system
    count = f"{len(notches)} of " * (len(notches) < len(part.found)) + str(len(part.found))
    show_text(f"{part.state}; notches: {count}; {solution.dofs:,} unknowns")
    if not notches:
        return
    noise = 1e-7 * part.section.size
    columns = ["notch", "kind", units.label("tip", "length"), "angle", "root_radius"]
    rows = [
        [n.number, _kind(n), _tip(n, noise), n.angle, n.root_radius, _local_stress(n, units)]
        for n in notches
    ]
    show_table([*columns, units.label("peak_stress", "stress") + " or NSIFs"], rows)
    if part.radii:
        columns = ["notch", units.label("control_radius", "length"), units.label("sed", "stress")]
        rows = [
            [n.number, volume.control_radius, f"{volume.sed:#.7g}", f"{volume.error_estimate:.1e}"]
            for n in notches
            for volume in n.volumes
        ]
        show_table([*columns, "error_estimate"], rows)
    if part.strength:
        rows = [
            [n.number, *(factor and f"{factor:#.4g}" for factor in n.safety_factors.values())]
            for n in notches
        ]
        show_table(["notch", *notches[0].safety_factors], rows, "Safety factors")


def _kind(notch: "NotchResult") -> str:
    return notch.kind + ", opposite meridian" * (notch.meridian == "opposite")


def _tip(notch: "NotchResult", noise: float) -> str:
    return ", ".join(f"{x if abs(x) > noise else 0:.6g}" for x in notch.tip)


def _local_stress(notch: "NotchResult", units: "UnitSystem") -> str | None:
    from ..analytic.wedge import Wedge

    if notch.peak_stress is not None:
        return f"{notch.peak_stress:#.5g}"
    largest = max(abs(k or 0) for k in notch.nsif.values())
    texts = [
        f"{name} {k:#.5g} {units.nsif_unit(Wedge(notch.angle).eigenvalue(int(name[1])))}".rstrip()
        for name, k in notch.nsif.items()
        if k and abs(k) > 1e-5 * largest
    ]
    return "\n".join(texts) or None
