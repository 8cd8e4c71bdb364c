"""Which tests were stopped unbroken: by their marks, or else by sharing the top cycle count."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...common.arrays import Floats
from ...common.errors import InputError
from ..numbers import loose_value, parse_number, plain_text
from ..rows import Row
from .lab_format import LabFormat
from .tables import LabTable
from .verdicts import Mark, read_mark, read_suffix, verdicts
from .words import MARK_ROLES, NO, YES

_CODES = {"f": False, "r": True, "s": True, "c": True, "nf": True, "nr": True, "pass": True}
# As statistics programs write them.
_CODES |= {"right": True, "rc": True, "exact": False, "complete": False, "observed": False}
_CENSORING_WORDS = ({"right", "exact"}, {"right", "complete"}, {"rc", "exact"})  # under any name
_STARRED = "a {} after the cycle count was taken to mark a run-out"
_SIGNS = ("*", "+")  # alone in a column without a name, beside the longest lives


def read_marks(table: LabTable, form: LabFormat) -> tuple[list[Mark], set[int], list[str]]:
    """Each row's mark, the columns that gave them, and the doubts."""
    notes: list[str] = []
    own = {column: str(table.headings[column].role) for column in table.columns(*MARK_ROLES)}
    for column in table.headings.keys() - own.keys():
        if set(map(plain_text, table.texts(column))) in _CENSORING_WORDS:
            own[column] = "status"
    if name := form.runout_column or form.failure_column:
        flag, role = ("runout", "run-out") if form.runout_column else ("failure", "failure")
        column = table.named(f"--{flag}-column", name)
        found = {column: _column_marks(table, column, role, notes)}
        notes += _contradictions(table, own, table.flag(f"{flag}-column", column), found[column])
    else:
        found = {column: _column_marks(table, column, role, notes) for column, role in own.items()}
    remarks = _remarks(table, set(own), notes if _unmarked(found) else None)
    if _unmarked(found):
        found |= remarks
    found |= _signs(table, notes)
    beside = [_beside_count(row, table.cycles) for row in table.rows]
    notes += [_STARRED.format("*")] * any(t.endswith("*") for t in table.texts(table.cycles))
    marks: list[Mark] = []
    for index, (row, *said) in enumerate(zip(table.rows, beside, *found.values(), strict=True)):
        if True in said and False in said:
            raise InputError(f"line {row.line} is marked both as a failure and as a run-out")
        marks.append(next((mark for mark in said if mark is not None), None))
        if not marks[-1] and any(other[index] for other in remarks.values()):
            notes.append(f"line {row.line} ({row.label!r}) is not marked as a run-out, but says so")
        if re.search(r"(?i)invalid|\bvoid|exclude|discard|outlier|ungültig", row.label):
            notes.append(f"line {row.line} ({row.label!r}) was fitted; delete it if it is invalid")
    notes += _remark_on_longest(table, marks)
    return marks, set(found) | set(own), notes


def _remark_on_longest(table: LabTable, marks: list[Mark]) -> Iterator[str]:
    """A remark on the longest test may say, in words unknown here, that it was stopped."""
    lives = [loose_value(row.cell(table.cycles)) or 0 for row in table.rows]
    longest = lives.index(max(lives))
    if marks[longest] is None and lives.count(max(lives)) == 1:
        row = table.rows[longest]
        for column in table.columns("comment"):
            if row.text(column) and 2 * table.texts(column).count(row.text(column)) < len(lives):
                yield f"line {row.line}: {_no_verdict(row.text(column), table.name(column))}"


def _unmarked(found: dict[int, list[Mark]]) -> bool:
    return all(mark is None for marks in found.values() for mark in marks)


def _contradictions(
    table: LabTable, columns: dict[int, str], flag: str, marks: list[Mark]
) -> Iterator[str]:
    """Where the file, read without the flag, marks the tests otherwise."""
    for column, role in columns.items():
        try:
            own = _column_marks(table, column, role, []) if role != "censoring" else marks
        except InputError:
            continue  # the flag settles what the file leaves open
        if differing := sum({a, b} == {True, False} for a, b in zip(marks, own, strict=True)):
            yield (
                f"{flag} was followed, but the column {table.name(column)!r}, read by its name, "
                f"says the opposite of {differing} tests"
            )


def _column_marks(table: LabTable, column: int, role: str, notes: list[str]) -> list[Mark]:
    name = table.name(column)
    texts = [re.sub(r"^[-–]+(?!\d)|[-–.]+$", "", plain_text(t)) for t in table.texts(column)]
    # Single letters depend on their neighbours. With N (no), S is the Italian sì. Where the other
    # marks are all run-outs, such as NR, R means broken (rupture, rotto) and not run-out.
    sole = "n" in texts
    texts = [
        "sì" if text == "s" and sole else re.sub(r"^([01])[.,]0+$", r"\1", text) for text in texts
    ]
    if role == "censoring":
        role = _sense_of_censoring(table, column, texts, notes)
    others = {_CODES.get(text, read_mark(text)) for text in texts if text != "r"}
    codes = _CODES | {"r": others - {None} != {True}}
    codes |= {"run-out": {"none": False, "+": True}, "failure": {"none": True}}.get(role, {})
    if role != "status" and set(texts) == {"1", "-1"}:
        codes["-1"] = role == "failure"
    marks: list[Mark] = []
    for row, text in zip(table.rows, texts, strict=True):
        mark = read_mark(text)
        if re.fullmatch(r"(?:left|interval)(?:\W?censored)?", text):
            raise InputError(
                f"line {row.line}: {row.text(column)!r} under {name!r} is neither a failure at a "
                "known count nor a run-out, and no other censoring can be fitted"
            )
        if text in YES + NO:
            if role == "status":
                likely = "runout" if _true_lasts_longer(table, texts) else "failure"
                raise InputError(
                    f"line {row.line}: {row.text(column)!r} under {name!r} could mean a failure "
                    "or a run-out: name the column with --failure-column or --runout-column. "
                    f"The lives suggest {table.flag(f'{likely}-column', column)}"
                )
            mark = (text in YES) == (role == "run-out")
        elif text in codes:
            mark = codes[text]
        elif text and mark is None:
            notes.append(_no_verdict(row.text(column), name))
        marks.append(mark)
    # Where only crosses are set, a blank is the opposite of a cross.
    if role != "status" and set(texts) & set(YES) and not set(texts) & set(NO):
        blank = role == "failure"
        return [mark if text else blank for mark, text in zip(marks, texts, strict=True)]
    return marks


def _sense_of_censoring(table: LabTable, column: int, texts: list[str], notes: list[str]) -> str:
    """Under "cens", some programs write 1 for a run-out and others for a failure."""
    if "1" not in texts:
        return "run-out"
    stopped = _true_lasts_longer(table, texts)
    meaning, other = ("run-out", "failure") if stopped else ("failure", "runout")
    notes.append(
        f"1 under {table.name(column)!r} was taken as a {meaning}, to judge by the lives; for the "
        f"reverse, pass {table.flag(f'{other}-column', column)}"
    )
    return meaning


def _true_lasts_longer(table: LabTable, texts: list[str]) -> bool:
    """Whether the rows with a true value have the longer lives, or else the lower stresses."""
    sizes = np.array([loose_value(row.cell(table.cycles)) or 0 for row in table.rows])
    true = np.isin(texts, YES)
    if true.all() or not true.any():
        return not true.any()
    longer = np.median(sizes[true]) > np.median(sizes[~true])
    return bool(longer) == table.has_cycles


def _signs(table: LabTable, notes: list[str]) -> dict[int, list[Mark]]:
    """The columns that hold nothing but a sign such as >, beside the run-outs."""
    found: dict[int, list[Mark]] = {}
    for column, heading in table.headings.items():
        texts = table.texts(column)
        signs = set(texts) - {"", "="}
        if len(signs) != 1 or heading.role in MARK_ROLES:
            continue
        sign = signs.pop()
        marks: list[Mark] = [True if text == sign else None for text in texts]
        if sign in (">", ">=", "≥"):
            found[column] = marks
        elif sign in _SIGNS and not heading.text and column == table.cycles + 1:
            found[column] = marks
            notes.append(_STARRED.format(sign))
    return found


def _no_verdict(text: str, column: str) -> str:
    return f"{text!r} under {column!r} names neither a failure nor a run-out, and was ignored"


def _remarks(table: LabTable, used: set[int], notes: list[str] | None) -> dict[int, list[Mark]]:
    """The marks in columns of free text, whatever they are called.

    Without `notes` they only serve as a check, and what is unclear in them does not matter.
    """
    found = {}
    for column, heading in table.headings.items():
        texts = table.texts(column)
        marks = [read_mark(text) for text in texts]
        naming = heading.role in ("series", "name") and not (True in marks and False in marks)
        if column in (table.stress, table.cycles, *used) or naming or heading.role == "person":
            continue
        for row, text in zip(table.rows, texts, strict=True):
            retest = re.search(r"(?i)re-?test|re-?used|previous", text) and read_mark(text)
            if notes is not None and (retest or len(verdicts(text)) > 1):
                raise InputError(
                    f"line {row.line}: {text!r} could mean a failure or a run-out; "
                    "add a column 'runout' with yes or no"
                )
        if any(mark is not None for mark in marks):
            found[column] = marks
        # Among failures, any other word may well mean a run-out.
        if notes is not None and marks.count(False) > len(marks) / 2:
            unread = (text for text in texts if text and read_mark(text) is None)
            notes += [_no_verdict(text, heading.text) for text in unread]
    return found


def _beside_count(row: Row, column: int) -> Mark:
    number = parse_number(row.cell(column))
    if number is None:
        return None
    beyond = number.prefix.startswith((">", "≥")) or number.suffix.endswith(("+", ">"))
    return beyond or read_suffix(number.suffix)


def settle_run_outs(
    cycles: Floats, marks: Sequence[Mark], all_cycles: Floats, limit: float | None
) -> tuple[list[bool], str, list[str]]:
    """One series' run-outs, the rule that found them, and a warning if it was an assumption.

    `all_cycles` are those of the whole file, for a lone run-out shares its count with other series.
    """
    marked = np.array([mark is True for mark in marks])
    unmarked = np.array([mark is None for mark in marks])
    if np.isnan(cycles).any():
        if unmarked.all():
            raise InputError("without cycles, a column must say which tests were run-outs")
        return marked.tolist(), "marked in the file", []
    if limit is not None:
        marked |= unmarked & (cycles >= limit)
        return marked.tolist(), f"at {limit:g} cycles or more", _against_limit(cycles, marks, limit)
    top = _stop_count(float(cycles.max()))
    is_round = top == float(f"{top:.0e}")
    peers = all_cycles[all_cycles <= 1.01 * top] if is_round else cycles
    assumed, notes = unmarked & (cycles >= top), []
    rule = "marked in the file" if marked.any() else "none"
    if assumed.any() and np.sum(peers >= top) > 1:
        rule = "marked, or " * bool(marked.any())
        rule += f"assumed from the shared top count of {top:g} cycles"
        marked |= assumed
        notes.append(
            f"the unmarked tests at the top count of {top:g} cycles ({assumed.sum()}) were taken "
            "as run-outs; to change that, mark them or pass --runout-cycles"
        )
    elif assumed.any() and is_round:
        notes.append(
            f"the one test at {top:g} cycles was taken as a failure; if not, pass --runout-cycles"
        )
    stops = Counter(map(_stop_count, cycles[unmarked & (cycles < top) & (cycles >= 1e6)]))
    notes += [
        f"the {tests} tests at {stop:g} cycles were taken as failures; if they were stopped, mark "
        "them as run-outs"
        for stop, tests in stops.items()
        if tests > 1 and stop == float(f"{stop:.0e}")
    ]
    return marked.tolist(), rule, notes


def _against_limit(cycles: Floats, marks: Sequence[Mark], limit: float) -> list[str]:
    late = sum(mark is False and count >= limit for count, mark in zip(cycles, marks, strict=True))
    note = (
        f"--runout-cycles is {limit:g}, but the file marks {late} tests at that count or more as "
        "failures, and its marks were followed"
    )
    return [note] * bool(late)


def _stop_count(cycles: float) -> float:
    """The count at which a machine was told to stop, for it runs a few cycles past a round one."""
    rounded = [(float(f"{cycles:.0e}"), 1.01), (float(f"{cycles:.1e}"), 1.001)]
    return next((stop for stop, past in rounded if stop <= cycles <= past * stop), cycles)
