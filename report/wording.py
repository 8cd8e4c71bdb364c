"""How the report words a check's numbers."""

import math
import numbers

from ..studies.papers.findings import Cell, Check


def number(value: Cell, digits: int = 6) -> str:
    """A table cell as text: a dash where there is no value, and a true minus sign."""
    if isinstance(value, str):
        return value
    if value is None or math.isnan(value):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = str(value) if isinstance(value, numbers.Integral) else f"{value:.{digits}g}"
    return text.replace("e+0", "e").replace("e-0", "e-").replace("-", "−")


def published(check: Check) -> str:
    sign = {"equals": "", "at most": "≤ ", "at least": "≥ "}[check.claim]
    return sign + number(check.published, 8)


def difference(check: Check) -> str:
    if check.published is None or check.computed is None:
        return "–"
    gap = check.computed - check.published
    return ("+" if gap > 0 else "") + _amount(check, gap, check.published)


def tolerance(check: Check) -> str:
    if check.tolerance is None:
        return ""
    if check.claim != "equals":
        return "a limit"
    return "± " + _amount(check, check.tolerance, check.published) if check.tolerance else "exact"


def allowance(check: Check) -> str:
    """The sentence that says how far an explanation reaches."""
    if check.corrected is None:
        return f"This accounts for up to {_amount(check, check.bound, check.published)}."
    margin = _amount(check, check.bound, check.corrected)
    return f"It should read {number(check.corrected)} (± {margin})."


def _amount(check: Check, amount: float, whole: float | None) -> str:
    if check.relative and whole:
        return f"{number(float(f'{100 * amount / abs(whole):.3g}'))}\N{NO-BREAK SPACE}%"
    return number(float(f"{amount:.3g}"))
