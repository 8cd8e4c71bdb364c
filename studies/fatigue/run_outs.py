"""Which tests were stopped unbroken: by their marks, or else by sharing the top cycle count."""

import re
from collections.abc import Sequence

import numpy as np

from ...analytic.arrays import Floats
from ...analytic.errors import InputError
from .lab_format import LabFormat
from .lab_numbers import parse_number, plain_text
from .lab_tables import LabTable
from .sheets import Row

Mark = bool | None  # True for a run-out, False for a failure, None if the file does not say

_BROKE = r"fail|fractur|broke|break|ruptur|crack|bruch|rott[ou]ra"
_LASTED = (
    r"r[au]n\W?_?out|\br[./]?o\b|\bdnf\b|surviv|suspen|censor|intact|durchl|→|->"
    r"|^(?:test )?(?:stopped|interrupted|discontinued)"
)
_NOT = r"(?:\bno[nt]?|\bwithout|n't|\bkein|\bohne|\bun)[ _-]?(?:a )?"
_YES = ("1", "1.0", "true", "yes", "y", "x", "*", "✓", "✔", "ja", "wahr", "oui", "si", "sì")
_NO = ("0", "0.0", "false", "no", "n", "nein", "falsch", "non")
_LETTERS = {"f": False, "r": True, "s": True, "nf": True}


def read_mark(text: str) -> Mark:
    """What a remark such as "RunOut", "no failure" or "broke at the root" says."""
    said = _verdicts(text)
    return said.pop() if len(said) == 1 else None


def _verdicts(text: str) -> set[bool]:
    plain = plain_text(text)
    return {
        (match["lasted"] is not None) != (match["not"] is not None)
        for match in re.finditer(rf"(?P<not>{_NOT})?(?:(?P<lasted>{_LASTED})|{_BROKE})", plain)
    }


def read_marks(table: LabTable, form: LabFormat) -> tuple[list[Mark], set[int], list[str]]:
    """Each row's mark, the columns that gave them, and the doubts."""
    if form.runout_column:
        own = {table.named("--runout-column", form.runout_column): "run-out"}
    elif form.failure_column:
        own = {table.named("--failure-column", form.failure_column): "failure"}
    else:
        columns = table.columns("run-out", "failure", "status")
        own = {column: str(table.headings[column].role) for column in columns}
    notes: list[str] = []
    found = {column: _column_marks(table, column, role, notes) for column, role in own.items()}
    if all(mark is None for marks in found.values() for mark in marks):
        found = _remarks(table)
    found[table.cycles] = [_beside_count(row, table.cycles) for row in table.rows]
    marks: list[Mark] = []
    for row, *said in zip(table.rows, *found.values(), strict=True):
        if True in said and False in said:
            raise InputError(f"line {row.line} is marked both as a failure and as a run-out")
        marks.append(next((mark for mark in said if mark is not None), None))
        if re.search(r"(?i)invalid|\bvoid|exclude|discard|outlier|ungültig", row.label):
            notes.append(f"line {row.line} ({row.label!r}) was fitted; delete it if it is invalid")
    return marks, set(found) | set(own), notes


def _column_marks(table: LabTable, column: int, role: str, notes: list[str]) -> list[Mark]:
    name = table.headings[column].text
    texts = [plain_text(row.text(column)).rstrip(".").strip("-–") for row in table.rows]
    marks: list[Mark] = []
    for row, text in zip(table.rows, texts, strict=True):
        mark = read_mark(text)
        if text in _YES + _NO:
            if role == "status":
                raise InputError(
                    f"line {row.line}: {row.text(column)!r} under {name!r} could mean a failure "
                    "or a run-out: name the column with --failure-column or --runout-column"
                )
            mark = (text in _YES) == (role == "run-out")
        elif text in _LETTERS:
            mark = _LETTERS[text]
        elif text and mark is None:
            notes.append(
                f"{row.text(column)!r} under {name!r} names neither a failure nor a run-out, "
                "and was ignored"
            )
        marks.append(mark)
    # Where only crosses are set, a blank is the opposite of a cross.
    if role != "status" and set(texts) & set(_YES) and not set(texts) & set(_NO):
        blank = role == "failure"
        return [mark if text else blank for mark, text in zip(marks, texts, strict=True)]
    return marks


def _remarks(table: LabTable) -> dict[int, list[Mark]]:
    """The marks in columns of free text, whatever they are called."""
    found = {}
    for column, heading in table.headings.items():
        marks = [read_mark(row.text(column)) for row in table.rows]
        naming = heading.role in ("series", "name") and not (True in marks and False in marks)
        if column in (table.stress, table.cycles) or naming:
            continue
        for row in table.rows:
            text = row.text(column)
            retest = re.search(r"(?i)re-?test|re-?used|previous", text) and read_mark(text)
            if retest or len(_verdicts(text)) > 1:
                raise InputError(
                    f"line {row.line}: {text!r} could mean a failure or a run-out; "
                    "add a column 'runout' with yes or no"
                )
        if any(mark is not None for mark in marks):
            found[column] = marks
    return found


def _beside_count(row: Row, column: int) -> Mark:
    number = parse_number(row.cell(column))
    if number is None:
        return None
    beyond = number.prefix.startswith((">", "≥")) or number.suffix.endswith("+")
    return beyond or read_mark(number.suffix)


def settle_run_outs(
    cycles: Floats, marks: Sequence[Mark], all_cycles: Floats, limit: float | None
) -> tuple[list[bool], str, list[str]]:
    """One series' run-outs, the rule that found them, and a warning if it was an assumption.

    `all_cycles` are those of the whole file, for a lone run-out shares its count with other series.
    """
    marked = np.array([mark is True for mark in marks])
    unmarked = np.array([mark is None for mark in marks])
    if limit is not None:
        return (
            (marked | (unmarked & (cycles >= limit))).tolist(),
            f"at {limit:g} cycles or more",
            [],
        )
    top = float(cycles.max())
    # Machines stop a few cycles past a round count.
    rounded = float(f"{top:.0e}")
    is_round = rounded <= top <= 1.01 * rounded
    top = rounded if is_round else top
    peers = all_cycles[all_cycles <= 1.01 * top] if is_round else cycles
    assumed = unmarked & (cycles >= top)
    if not assumed.any():
        return marked.tolist(), "marked in the file" if marked.any() else "none", []
    if np.sum(peers >= top) > 1:
        rule = f"assumed from the shared top count of {top:g} cycles"
        note = (
            f"{assumed.sum()} unmarked tests at the top count of {top:g} cycles were taken as "
            "run-outs; to change that, mark them or pass --runout-cycles"
        )
        return (marked | assumed).tolist(), "marked, or " * bool(marked.any()) + rule, [note]
    note = f"the one test at {top:g} cycles was taken as a failure; if not, pass --runout-cycles"
    return marked.tolist(), "marked in the file" if marked.any() else "none", [note] * is_round
