"""What a column's name says: its role, whether it holds amplitudes or ranges, and its unit."""

import re
import unicodedata
from dataclasses import dataclass

from ...analytic.errors import InputError
from ..units import parse_quantity
from .lab_numbers import plain_text

_STRESS_UNIT = re.compile(r"(?<![a-z])([kmg]?pa|[kp]si|n ?/ ?mm? ?\^?2|n ?mm ?\^?-2)(?![a-z])")
_BRACKETS = re.compile(r"[\[({]([^\])}]*)[\])}]")
_SYMBOL = r"(?:s|σ|τ|sig|sigma|tau)"
_STRESS = rf"stress|spannung|tension|contrainte|sforzo|esfuerzo|^(?:nominal )?(?:{_SYMBOL}|load)$"
_NO_TEST_STRESS = (
    r"strain|ε|dehnung|\beps|ratio|verhaltnis|force|kraft|torque|moment|displacement|freq|temp"
    r"|yield|ultimate|tensile strength|proof|residual|intensity|concentration|mean|mittel|\bk\b"
)
# The first that fits decides, so "half range" and "double amplitude" come before the plain words.
_MEASURES = (
    ("amplitude", rf"(?:half|semi) ?range|(?:range|[δ∆] ?{_SYMBOL}|delta ?\w+) 2$"),
    ("range", r"(?:double|doppel) ?amplitude|peak (?:to )?(?:peak|valley)|\bpk? ?pk?\b"),
    ("range", rf"range|schwingbreite|etendue|rango|^2 ?{_SYMBOL} ?a\b|\b{_SYMBOL} ?r\b"),
    ("range", rf"(?:δ|∆|\bdelta|\bd) ?(?:{_SYMBOL}|stress)(?: ?n(?:om|et)?)?\b"),
    ("amplitude", r"amplitud|\bampl?\b|alternat|ampiezza|ausschlag"),
    ("amplitude", rf"\b(?:{_SYMBOL}|stress) ?(?:a|alt|amp)\b"),
    ("maximum", rf"\b{_SYMBOL}? ?max|\bpeak|oberspannung|upper"),
    ("minimum", rf"\b{_SYMBOL}? ?min(?:imum)?\b|unterspannung|lower"),
)
_CYCLES = (
    r"cycl|\blife|reversals|zykl|spiel|lastwechsel|cicl[io]|\b2? ?n ?f\b|^(?:log ?(?:10)?|lg) ?n$"
)
_ROLES = (
    ("run-out", r"(?:is )?(?:run ?outs?|r ?o|censored|survived|suspended|unbroken|durchlaufer)"),
    ("failure", r"(?:is )?(?:fail(?:ed|ure)?|fractured?|broken?|ruptured?|bruch)"),
    ("status", r"(?:test )?(?:status|result|outcome|state|event|ergebnis)"),
    ("status", r"fail\w* run ?out|run ?out fail\w*"),
    ("ratio", r"r|(?:(?:load|stress|r) ?)?ratio(?: r)?|spannungsverhaltnis"),
    (
        "series",
        r"(?:test |specimen |sample |data ?|notch )?(?:series?|group|batch|set|material|geometry"
        r"|notch|condition|variant|curve|type|alloy|werkstoff|reihe)(?: name| id)?",
    ),
    ("setting", r"k ?t|(?:notch |root )?radius|(?:test )?temp(?:erature?)?"),
    ("name", r"name|label|specimen|sample|probe"),
    ("comment", r"comments?|notes?|remarks?|bemerkung(?:en)?|kommentar"),
)
_CYCLE_SCALES = (
    (r"\bk ?cyc|thousand|kilo|\btsd|\(k\)|\[k\]|^k$|(?<![\d,.])(?:1[ ,.]?|')000s?(?![\d,.])", 1e3),
    (r"\bm ?cyc|million|mega|\bmio|\(m\)|\[m\]|^m$", 1e6),
)


@dataclass(frozen=True)
class Heading:
    """A column's name as typed, with any row of units under it."""

    text: str

    @property
    def words(self) -> str:
        """Lower-case words without accents, stress units or anything in brackets."""
        return _words(_BRACKETS.sub(" ", self.text))

    @property
    def measure(self) -> str | None:
        """amplitude, range, maximum or minimum, if the name says which."""
        readings = (self.words, _words(self.text))
        found = (name for name, rule in _MEASURES for words in readings if re.search(rule, words))
        return next(found, None)

    @property
    def role(self) -> str | None:
        for role, pattern in _ROLES:
            if re.fullmatch(rf"(?:{pattern})(?: y n| yes no| 1 0| 0 1)?", self.words):
                return "setting" if role == "ratio" and self.other_unit else role  # R [mm]
        if re.search(_CYCLES, self.words) and not re.search(_STRESS, self.words):
            return "cycles"
        if re.fullmatch(r"2? ?n(?: x? ?1[\de ]*)?", self.words):
            return "cycles" if re.search(_CYCLES, _words(self.text)) else "n"
        # "Range" or "load range" is a stress; "load cell range" is not.
        short = len(re.sub(r"\b(?:to|2)\b", "", self.words).split()) <= 2
        loading = self.measure or re.search(r"\bload\b|fatigue strength", self.words)
        stress = re.search(_STRESS, self.words) or (self.measure and short)
        in_stress_units = loading and self.stress_unit
        other = re.search(_NO_TEST_STRESS, self.words)
        return "stress" if (stress or in_stress_units) and not other else None

    @property
    def stress_unit(self) -> float | None:
        """MPa per unit of the column, if it names a unit of stress."""
        return stress_unit(self.text)

    @property
    def other_unit(self) -> str | None:
        """A unit that is neither a stress nor a count, such as kN or hours."""
        units = r"[km]?n|k?n ?m|lbf?s?|kips?|kgf?(?:/.*)?|dan.*|bar|%|mm|h|hrs?|hours?|min|sec|hz"
        last = re.split(r"[ _/]", plain_text(self.text))[1:][-1:]
        texts = [text.strip() for text in _BRACKETS.findall(plain_text(self.text)) + last]
        return next((text for text in texts if re.fullmatch(units, text)), None)

    @property
    def logarithmic(self) -> bool:
        return re.search(r"\b(?:log|lg|ln)(?:10)?(?:\b|n)", _words(self.text)) is not None

    @property
    def cycle_unit(self) -> float:
        """Cycles per unit of the column: 1000 for kcycles, a half for reversals."""
        halves = re.search(r"reversals|\b2 ?n ?f?\b", _words(self.text))
        return cycle_scale(self.text) / (2 if halves else 1)


def stress_unit(text: str) -> float | None:
    match = _STRESS_UNIT.search(plain_text(text))
    if match is None:
        return None
    unit = "MPa" if match[1].endswith("-2") else match[1]
    return parse_quantity("stress", f"1 {unit}", "stress")


def cycle_scale(text: str) -> float:
    """The multiplier in "kcycles", "N (×10^6)" or "Mio"; 1 if there is none."""
    plain = plain_text(text).replace("_", " ")
    if power := re.search(r"(?:10 ?(?:\^|\*\*)|(?<![\d.])10?e)\+?(-?\d\d?)", plain):
        if int(power[1]) < 0 or power[0].startswith("10e"):
            raise InputError(f"the multiplier in {text!r} can be read two ways: write it as 10^6")
        return 10.0 ** int(power[1])
    if zeros := re.search(r"[x×*/] ?1((?:[ ,.]?0){2,})(?!\d)", plain):
        return 10.0 ** zeros[1].count("0")
    return next((scale for pattern, scale in _CYCLE_SCALES if re.search(pattern, plain)), 1.0)


def _words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]{2}|[MG]Pa)", " ", text)  # StressAmplitude
    plain = re.sub(r"\bin $", "", _STRESS_UNIT.sub("", plain_text(spaced)))
    letters = (c for c in unicodedata.normalize("NFD", plain) if not unicodedata.combining(c))
    return " ".join(re.findall(r"(?:[^\W_]|∆)+", "".join(letters)))
