"""`notchbench sweep`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import AsJson, Settings, with_lists
from .output import progress_bar, show_error, show_json, show_text, show_warnings

if TYPE_CHECKING:
    from ..studies.sweeps.sweeping import Progress, Sweep

Out = Annotated[Path, typer.Option(help="Folder for results.csv. The same command resumes in it.")]
Workers = Annotated[int | None, typer.Option(help="Jobs at once. Default: one for each core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's cluster.")
]


@with_lists
def command(
    settings: Settings,
    out: Out,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Solve every combination of a case file in which any key may be a list."""
    from ..studies.sweeps.sweeping import sweep

    run_and_show(
        lambda bar: sweep(settings, out, workers=workers, scheduler=scheduler, progress=bar),
        as_json,
    )


def run_and_show(run: "Callable[[Progress], Sweep]", as_json: bool) -> None:
    try:
        with progress_bar("rows") as progress:
            result = run(progress)
    except KeyboardInterrupt:
        show_error("interrupted. The results so far are saved: the same command resumes.")
        raise typer.Exit(130) from None
    show_warnings(result.warnings)
    if as_json:
        show_json(result)
        return
    notes = {"failed": result.failed, "from an earlier run": result.resumed}
    counts = "".join(f", {count} {label}" for label, count in notes.items() if count)
    show_text(f"{result.results}: {result.rows} row{'s' * (result.rows != 1)}{counts}")
    if result.max_error_estimate is not None:
        show_text(f"largest error_estimate: {result.max_error_estimate:.1e}")
