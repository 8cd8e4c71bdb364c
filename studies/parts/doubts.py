"""The warnings about a part: where its model or its result may not be what the user thinks."""

from collections.abc import Iterator, Sequence

from ...meshing.sections.section import curves_of, place
from ...postproc.notch_stresses import intensities
from ...postproc.peaks import tip_stress
from ...solver.elasticity import together
from ..model.refinement import Refined, peak_tolerance
from ..model.tips import TIP_AT_END, tip_doubt
from .estimates import idle_root
from .part import Part
from .results import NotchResult

_NAMED = 6  # notches in one warning
_SLIT = 2.0  # degrees: flanks that open by less touch under compression
_CLOSING = 1e-3  # of the largest NSIF: a smaller negative k1 is the noise of a pure shear
_CLEARLY_MORE = 1.01


def input_doubts(part: Part) -> Iterator[str]:
    problem = part.problem
    for number, load in enumerate(problem.loads, start=1):
        fixes = "".join(each.fix for each in problem.supports if each.side == load.side)
        if {"x", "y"} <= set(fixes):
            yield f"load {number} does nothing: it is on {load.side}, which a support holds"
    if not part.found:
        yield "the part has no notch: no hollow corner, fillet, hole or crack"
    elif not part.radii:
        yield "there is no SED: give control_radius, or plain_limit and threshold"
    if part.radii and part.young == 1:
        yield "young is 1, its default, so each SED is E times the true one"


def result_doubts(
    part: Part, runs: Sequence[Refined], notches: Sequence[NotchResult]
) -> Iterator[str]:
    """One warning for each doubt, naming the notches that it holds for."""
    doubted: dict[str, list[NotchResult]] = {}
    loud = set(runs[0].loud)
    for index, notch in enumerate(notches):
        doubts = [*_reached(part, notch), *_lengths(part, notch)]
        measured = runs[0].notches[index]
        if not notch.converged:
            why = "" if measured in loud else ", for there is next to no load"
            doubts.append(f"tolerance {part.tolerance:g} was not reached{why}; see error_estimate")
        if measured in loud:
            doubts += _modelling(part, runs[0], notch)
            if idle_root(runs[0], measured):
                doubts.append("the root itself bears next to no stress, so its tip is arbitrary")
            elif measured.peak_error > peak_tolerance(part.tolerance):
                doubts.append(f"peak_stress is only good to about {measured.peak_error:.0e}")
        for doubt in dict.fromkeys(doubts):
            doubted.setdefault(doubt, []).append(notch)
    return (f"{_listed(found)}: {doubt}" for doubt, found in doubted.items())


def _listed(notches: Sequence[NotchResult]) -> str:
    if len(notches) == 1:
        return f"notch {notches[0].number}, at {place(notches[0].tip)}"
    more = f" and {len(notches) - _NAMED} more" if len(notches) > _NAMED else ""
    return f"notches {', '.join(str(notch.number) for notch in notches[:_NAMED])}{more}"


def _reached(part: Part, notch: NotchResult) -> Iterator[str]:
    if not part.radii:
        return
    circle, problem = notch.notch.circle(max(part.radii)), part.problem
    sides = {load.side: "load" for load in problem.loads}
    sides |= {support.side: "support" for support in problem.supports}
    for side, what in sides.items():
        distance = curves_of(part.section.named(side)).distance(complex(*circle.centre)).min()
        if distance < circle.radius:
            yield (
                f"the control volume reaches the {what} on {side}, so the SED depends on how "
                "truly that is modelled"
            )


def _lengths(part: Part, notch: NotchResult) -> Iterator[str]:
    if part.strength and notch.safety_factors["sed"]:
        for name in (name for name, factor in notch.safety_factors.items() if factor is None):
            yield f"the {name} method's length leaves the material, so it gives no safety factor"


def _modelling(part: Part, run: Refined, notch: NotchResult) -> Iterator[str]:
    opening = notch.nsif["k1"]
    if notch.root_radius and notch.peak_stress is None:
        yield "the stress peaks at a singular corner at the arc's end, so there is no peak_stress"
    if part.radii and tip_doubt(part.section, notch.notch):
        yield TIP_AT_END
    if not notch.root_radius and opening is None:
        yield "a support holds a flank, so there are no NSIFs"
    largest = max(abs(k or 0) for k in notch.nsif.values())
    if notch.angle < _SLIT and (opening or 0) < -_CLOSING * largest:
        yield "k1 is negative: the faces would touch, but here they pass through each other"
    if notch.meridian and len(run.fields) > 1 and (own := opening or notch.peak_stress):
        side = -1 if notch.meridian == "drawn" else 1
        if opening:
            other = intensities(part.problem, run.mesh, run.fields, notch.notch, side)["k1"]
        else:
            other = tip_stress(together(run.fields, side), notch.notch)
        if abs(other or 0) > _CLEARLY_MORE * abs(own):
            yield (
                "the values are for the meridian that bending stretches, but the compressed one "
                "is loaded more. Reverse every load to get its values"
            )
