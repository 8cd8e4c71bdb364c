"""Tables 11 to 14 of Benedetti et al. (2020), recomputed from the tests of its Table 9."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ...analytic.scatter import InputScatter
from ...analytic.skew_normal import Distribution
from ..fatigue.calibration import calibrate
from ..fatigue.calibration_result import Calibration
from ..fatigue.closed_forms import closed_radius, ncv_at
from ..fatigue.prediction import predict
from .benedetti2020_data import (
    CAMPAIGNS,
    MELTED,
    PAPER,
    PULSATING,
    REVERSED,
    TABLE_11,
    TABLE_12,
    TABLE_13,
    TURNED,
    Campaign,
)
from .benedetti2020_draws import PaperDraws
from .findings import Cell, Check, Section, Table

_TURNED_RADIUS = 0.1934
_FIT = "Eq. 6 and 7 are refitted, and the inputs rounded to three digits"
_SWAPPED = "This row's columns of draws and of closed forms are swapped: ν Σ is 0.255, not 0.247."
_SLOPE = (
    "δ/μ follows the slope of Eq. 6, whose coefficients are not printed. The FE curve gives 0.362 "
    "here, so the paper's fit is farther from it than ours."
)
_NEGATIVE = (
    "Here 3 % of the draws have no positive radius. We leave them out; the paper's Table 11 "
    "keeps them, which widens its distribution."
)
_BLUNT = (
    "This notch, R′ = 0.26, is past the fitted 0.2, so the paper extrapolates Eq. 7 where we "
    "solve the bar. That is the likely cause; without its coefficients it cannot be confirmed."
)
_NOT_EQ_22 = (
    "Eq. 22 with the paper's own Σ, κ, ν and radius gives a variation of 0.078, not the printed "
    "0.104. The tests, at 0.11, are nearer the printed value."
)


@cache
def _calibrated(name: str, root: float, method: str, scale_to: float | None = None) -> Calibration:
    tests = next(campaign for campaign in CAMPAIGNS if campaign.name == name)
    strengths = tests.plain.strength, tests.notched[root].strength
    return calibrate(tests.bar(root), *strengths, method=method, scale_to=scale_to)


def radius_section() -> Section:
    checks: list[Check] = []
    rows: list[list[Cell]] = []
    for tests, root, radius, (variation, ratio, ncv), drawn, closed in TABLE_11:
        item, bar = f"Table 11, {tests.name}, R{root:g}", tests.bar(root)
        plain, notched = tests.plain.strength, tests.notched[root].strength
        scatter, kf = InputScatter.of(plain, notched), plain.mean / notched.mean
        ours = _calibrated(tests.name, root, "benedetti2020").control_radius
        checks += [
            PAPER.relative(f"{item}: R₁, mm", radius, ours, 0.015, "the error of Eq. 6, Fig. 3"),
            PAPER.printed(f"{item}: Σ", variation, scatter.equivalent),
            PAPER.absolute(f"{item}: κ", float(ratio), scatter.ratio, 0.01, "rounded inputs"),
            PAPER.absolute(f"{item}: ν", ncv, ncv_at(bar, radius) or math.nan, 0.01, "rounding"),
        ]
        outer = tests.diameter / 2
        radii = PaperDraws.of(90, tests.poisson, full=True).radii(root / outer, kf, scatter)
        swapped = (tests, root) == (REVERSED, 0.21)
        found = Distribution.of(radii * outer / ours)
        checks += _moments(f"{item}, draws", drawn, found, 0.05, closed if swapped else None)
        if tests is MELTED:
            checks[-2] = checks[-2].explained(_SLOPE, up_to=0.03)
        if closed and (formula := closed_radius(bar, plain, notched, radius)[0]):
            found = formula.scaled(1 / radius)
            checks += _moments(
                f"{item}, Eq. 17-19", closed, found, 0.02, drawn if swapped else None
            )
        solved = _calibrated(tests.name, root, "fe")
        moments, lost = solved.monte_carlo, solved.lives[0].drawn.above_kt
        ratios = [moments.mean / solved.control_radius, moments.variation, moments.skewness]
        rows.append([tests.name, root, radius, solved.control_radius, *ratios, lost])
    columns = ("material", "R, mm", "printed R₁", "R₁", "μ/R₁", "δ/μ", "skewness", "Kf above Kt")
    return PAPER.section(
        "Table 11 and Fig. 12: the control radius",
        "The draws are checked as the paper made them, through Eq. 6 even where Kf is above Kt "
        "and the radius comes out negative. The closed forms start from the printed radius. The "
        "table is what `calibrate` gives: the FE curve, with such draws counted and left out.",
        checks,
        [Table("By the FE curve, 100,000 draws", columns, rows)],
        [
            replace(
                _calibrated(tests.name, root, "fe").chart(), title=f"Fig. 12: {tests.name}, in mm"
            )
            for tests, root in ((PULSATING, 0.12), (REVERSED, 0.12), (MELTED, 0.2), (TURNED, 0.2))
        ],
    )


def _moments(
    item: str,
    printed: tuple[float, ...],
    found: Distribution,
    skew_tolerance: float,
    meant: tuple[float, ...] | None,
) -> list[Check]:
    checks = [
        PAPER.absolute(f"{item}: μ/R₁", printed[0], found.mean, 0.005, _FIT),
        PAPER.relative(f"{item}: δ/μ", printed[1], found.variation, 0.02, _FIT),
        PAPER.absolute(f"{item}: skewness", printed[2], found.skewness, skew_tolerance, _FIT),
    ]
    if meant is None:
        return checks
    return [
        check.misprinted(_SWAPPED, value) if value != check.published else check
        for check, value in zip(checks, meant, strict=True)
    ]


def prediction_sections() -> Iterator[Section]:
    for table, topic, printed in (
        ("Table 12", ": each notch predicts itself", TABLE_12),
        ("Table 13", " and 14: other notches", TABLE_13),
    ):
        checks: list[Check] = []
        rows: list[list[Cell]] = []
        for tests, start, root, tested, *routes in printed:
            name = f"{tests.name}, R{start:g} to R{root:g}"
            ours = _predictions(tests, start, root)
            for route, theirs, found in zip(("draws", "Eq. 21-22"), routes, ours, strict=True):
                item = f"{table}, {name}, {route}"
                pair = [
                    PAPER.relative(f"{item}: mean, MPa", theirs[0], found.mean, 0.01, _FIT),
                    PAPER.relative(
                        f"{item}: deviation, MPa", theirs[1], found.deviation, 0.03, _FIT
                    ),
                ]
                checks += _explained(pair, tests, start, root, route)
            variations = [tests.plain.strength.variation, tested[1] / tested[0]]
            variations += [found.variation for found in ours]
            rows.append([name, tested[0], ours[0].mean, *(round(v, 3) for v in variations)])
        columns = ("", "tested, MPa", "predicted", "CV, plain", "tested", "draws", "Eq. 21-22")
        yield PAPER.section(
            table + topic,
            "By `calibrate` and `predict`: aluminium through the refitted formulas, titanium "
            "through the FE curve. As in the paper, the turned titanium takes the SLM bars' "
            "distribution, scaled, for Eq. 21 and 22; its draws come from its own tests.",
            checks,
            [Table("Beside the tests", columns, rows)],
        )


def _predictions(tests: Campaign, start: float, root: float) -> tuple[Distribution, Distribution]:
    material = _calibrated(tests.name, start, tests.method).material
    drawn = closed = predict(tests.bar(root), material, method=tests.method)
    if tests is TURNED:
        scaled = _calibrated(MELTED.name, start, tests.method, _TURNED_RADIUS).material
        plain = tests.plain.amplitude, tests.plain.amplitude * MELTED.plain.strength.variation
        closed = predict(tests.bar(root), scaled, plain=plain, method=tests.method)
    assert closed.closed_form is not None
    return drawn.monte_carlo, closed.closed_form


def _explained(
    pair: list[Check], tests: Campaign, start: float, root: float, route: str
) -> list[Check]:
    mean, deviation = pair
    if (tests, start, route) == (PULSATING, 0.21, "draws"):
        return [mean.explained(_NEGATIVE, up_to=0.02), deviation.explained(_NEGATIVE, up_to=0.1)]
    if tests in (MELTED, TURNED) and root == 1:
        cause = _NOT_EQ_22 if (tests, route) == (MELTED, "Eq. 21-22") else _BLUNT
        return [mean.explained(_BLUNT, up_to=0.02), deviation.explained(cause, up_to=0.25)]
    return pair
