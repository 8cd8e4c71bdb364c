"""Solving a case, from its keys to its SED."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ...postproc.averaging import control_volume
from ...postproc.notch_stresses import intensities
from ...postproc.selection import select
from ...solver.elasticity import together
from ...solver.threads import one_blas_thread
from .case import Case
from .case_checks import unweighed_warnings
from .fixed_mesh import solve_fixed_mesh
from .formulas import analytic_estimates
from .refinement import Refined, group_radii, peak_tolerance, refine
from .solution import Estimate, Solution, Volume, concentration_factor, notch_factor
from .tips import TIP_AT_END, sliding_errors, tip_doubt
from .workspace import Workspace

_Formulas = Callable[..., dict[str, Estimate]]


def solve(case: Case) -> Solution:
    """The SED and kf of each control volume with their error, and kt or the NSIFs.

    Args:
        case: The specimen, its load and its material.

    Examples:
        >>> plate = Case(specimen="centre", width=200, depth=1, angle=0, root_radius=1)
        >>> round(solve(plate).kt, 2)  # a small hole, on the net section
        2.97
    """
    return _solve(case.with_control_radius(), Workspace(), analytic_estimates)


def solve_all(cases: Iterable[Case]) -> Iterator[Solution]:
    """Solve cases without their formulas; neighbours of one geometry share their work."""
    workspace = Workspace()
    return (_solve(case.with_control_radius(), workspace, lambda *_: {}) for case in cases)


@one_blas_thread()
def _solve(case: Case, workspace: Workspace, formulas: _Formulas) -> Solution:
    if case.mesh == "graded":
        solution = _solve_graded(case, workspace, formulas)
    else:
        graded = replace(case, mesh="graded", control_volume=True, element_size=None)
        solution = solve_fixed_mesh(case, _solve_graded(graded, workspace, formulas))
    return replace(solution, warnings=(*case.warnings, *_model_warnings(case), *solution.warnings))


def _solve_graded(case: Case, workspace: Workspace, formulas: _Formulas) -> Solution:
    runs = {
        radii: refine(case.problem, radii, case.tolerance, workspace, case.control_volume)
        for radii in group_radii(case.radii)
    }
    first = next(iter(runs.values()))
    tip = first.notches[0].tip
    kt = concentration_factor(case, tip.stress)
    nsif = intensities(case.problem, first.mesh, first.fields, tip.notch)
    volumes = {}
    for radii, run in runs.items():
        (found,) = run.notches
        errors = found.error.tolist()
        if not case.geometry.notch.located:
            errors = list(map(max, errors, sliding_errors(case.problem.section, tip.notch, radii)))
        for radius, sed, error in zip(radii, found.sed.tolist(), errors, strict=True):
            analytic, selection = formulas(case, radius, kt, nsif), None
            if not case.control_volume:
                selection = select(together(run.fields), control_volume(found.tip.notch, radius))
            volumes[radius] = Volume(
                radius, sed, notch_factor(case, sed), error, analytic, selection
            )
    return Solution(
        case=case,
        dofs=first.dofs,
        kt=kt,
        nsif=nsif,
        volumes=tuple(volumes[radius] for radius in case.radii),
        warnings=tuple(dict.fromkeys(_accuracy_warnings(case, first, volumes.values()))),
        field=together(first.fields),
        peak_stress=tip.stress,
        notch=tip.notch,
    )


def _accuracy_warnings(case: Case, run: Refined, volumes: Iterable[Volume]) -> Iterator[str]:
    for volume in volumes:
        yield from volume.selection.warnings if volume.selection else ()
        if volume.error_estimate > case.tolerance:
            yield (
                f"tolerance {case.tolerance:g} was not reached at control_radius "
                f"{volume.control_radius:g}: the error is about {volume.error_estimate:.1e}"
            )
    if (error := run.notches[0].peak_error) > peak_tolerance(case.tolerance):
        yield f"kt did not settle: its error is about {error:.1e}"
    tip, geometry = run.notches[0].tip, case.geometry
    if case.radii and not geometry.notch.located and tip_doubt(geometry.section, tip.notch):
        yield TIP_AT_END
    if (tip.stress or 0) < 0:
        yield "the highest stress at the root is compressive, and the values are for that place"


def _model_warnings(case: Case) -> Iterator[str]:
    yield from unweighed_warnings(case)
    geometry = case.geometry
    if geometry.length - 2 * geometry.mouth_height < 2 * geometry.width:
        yield (
            f"length {geometry.length:g} leaves less than one width between the notch and each "
            "loaded end, so the result depends on the length"
        )
    if case.is_shaft and case.state == "plane-stress":
        yield f"state applies to plates: a {case.specimen} is solved as a body of revolution"
    if case.mesh == "graded" and (case.element_size or case.order != Case.order):
        yield "element_size and order are for mesh mapped or free: graded follows tolerance"
