"""Systems of units, and numbers that may carry a unit of their own."""

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from .errors import InputError, require_choice

# Every factor is to mm, MPa and N.
_POUND = 4.4482216152605
_LENGTH = {"m": 1e3, "cm": 10.0, "mm": 1.0, "um": 1e-3, "μm": 1e-3, "in": 25.4}
_LENGTH |= {"inch": 25.4, "inches": 25.4, '"': 25.4, "ft": 304.8, "mil": 0.0254}
_STRESS = {"Pa": 1e-6, "kPa": 1e-3, "MPa": 1.0, "GPa": 1e3, "N/mm2": 1.0, "N/m2": 1e-6}
_STRESS |= {"psi": 6.894757293168e-3, "ksi": 6.894757293168, "Msi": 6894.757293168}
_STRESS |= {"MN/m2": 1.0, "kN/mm2": 1e3, "kgf/mm2": 9.80665}
_FORCE = {"N": 1.0, "kN": 1e3, "MN": 1e6, "lbf": _POUND, "lb": _POUND, "kip": 1e3 * _POUND}
_INTENSITY = {
    f"{stress}√{length}": per_stress * math.sqrt(per_length)
    for stress, per_stress in _STRESS.items()
    for length, per_length in _LENGTH.items()
} | {
    f"{force}/{length}{power}": _FORCE[force] / _LENGTH[length] ** 1.5
    for force, length in (("N", "mm"), ("MN", "m"))
    for power in ("1.5", "3/2")
}
_MOMENT = {
    spelling: per_force * _LENGTH[length]
    for force, per_force in _FORCE.items()
    for length in ("mm", "cm", "m", "in", "ft")
    for spelling in (f"{force}·{length}", f"{force}-{length}", f"{length}-{force}")
}
_UNITS = {
    "length": (_LENGTH, "m, cm, mm, um or in"),
    "stress": (_STRESS, "Pa, kPa, MPa, GPa, psi or ksi"),
    "intensity": (_INTENSITY, "a stress times a root length, such as MPa*sqrt(m)"),
    "force": (_FORCE, "N, kN, MN, lbf or kip"),
    "moment": (_MOMENT, "a force times a length, such as N*m or kip*in"),
    "angle": (
        dict.fromkeys(("deg", "°", "degree", "degrees"), 1.0) | {"rad": 180 / math.pi},
        "deg or rad",
    ),
    "number": ({}, "no unit"),
}
_DIMENSIONAL = ("length", "stress", "intensity", "force", "moment")
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*)")


@dataclass(frozen=True)
class UnitSystem:
    """The units of bare numbers and of results. In `UNKNOWN`, each is an empty text."""

    name: str | None = None
    length: str = ""
    stress: str = ""
    force: str = ""

    def unit(self, kind: str) -> str:
        """The unit of a length, stress, intensity, force or moment. An SED's is a stress's."""
        if self.name is None:
            return ""
        return {
            "length": self.length,
            "stress": self.stress,
            "intensity": f"{self.stress}*sqrt({self.length})",
            "force": self.force,
            "moment": f"{self.force}*{self.length}",
        }.get(kind, "")

    def label(self, name: str, kind: str) -> str:
        """A column's or an axis's title: "depth (mm)", or "depth" if the units are unknown."""
        return f"{name} ({unit})" if (unit := self.unit(kind)) else name

    def text(self, value: float, kind: str, style: str = "g") -> str:
        """A number in a sentence: "3 mm", or "3" if the units are unknown."""
        return f"{value:{style}} {self.unit(kind)}".rstrip()

    def nsif_unit(self, eigenvalue: float) -> str:
        """The unit of an NSIF, which depends on the notch's eigenvalue λ."""
        return f"{self.stress}*{self.length}^{1 - eigenvalue:.4g}" if self.name else ""

    def size(self, kind: str) -> float:
        """The unit of this kind in mm, MPa and N, which unknown units are taken to be."""
        return unit_size(self.unit(kind), kind) or 1.0

    def convert(self, value: float, kind: str, source: "UnitSystem") -> float:
        """A value in the `source` system, in this one."""
        return value * (source.size(kind) / self.size(kind))


UNKNOWN = UnitSystem()
MM_MPA = UnitSystem("mm-MPa", "mm", "MPa", "N")
SYSTEMS = {
    "mm-MPa": MM_MPA,
    "m-Pa": UnitSystem("m-Pa", "m", "Pa", "N"),
    "in-ksi": UnitSystem("in-ksi", "in", "ksi", "kip"),
}
Given = Iterable[tuple[str, object, str]]  # each quantity's key, its value as typed, and its kind


def unit_system(name: object) -> UnitSystem:
    """The system of this name, in any case; None gives `UNKNOWN`."""
    if name is None:
        return UNKNOWN
    spelling = re.sub(r"[\s_,/-]+", "-", str(name).strip().lower())
    known = next((known for known in SYSTEMS if known.lower() == spelling), name)
    require_choice("units", known, SYSTEMS)
    return SYSTEMS[str(known)]


def choose_units(name: object, given: Given) -> tuple[UnitSystem, tuple[str, ...]]:
    """The system that is named, or else mm-MPa if any value carries a unit; and any warning.

    The warning names the bare numbers that are taken for mm and MPa beside another unit.
    """
    if name is not None:
        return unit_system(name), ()
    bare: dict[str, list[str]] = {}
    foreign, any_unit = [], False
    for key, value, kind in given:
        for item in _items(value) if kind in _DIMENSIONAL else ():
            number, unit = split_quantity(key, item)
            any_unit |= bool(unit)
            if unit and unit_size(unit, kind) != 1:
                foreign.append(f"{key} is in {unit}")
            elif number and not unit:
                bare.setdefault(key, []).append(MM_MPA.text(number, kind))
    if not (bare and foreign):
        return MM_MPA if any_unit else UNKNOWN, ()
    taken = ", ".join(f"{key} {texts[0]}{' ...' * (len(texts) > 1)}" for key, texts in bare.items())
    return MM_MPA, (
        f"{foreign[0]}, but numbers without a unit are taken as mm and MPa: {taken}. "
        f"Say which you mean with units ({', '.join(SYSTEMS)})",
    )


def parse_quantity(key: str, value: object, kind: str, units: UnitSystem = UNKNOWN) -> float:
    """A number as it is, or a text such as "0.2 mm" converted to `units`."""
    number, unit = split_quantity(key, value)
    if not unit:
        return number
    if (size := unit_size(unit, kind)) is None:
        raise InputError(f"{key} takes {_UNITS[kind][1]}; got {value!r}")
    return number * (size / units.size(kind))


def split_quantity(key: str, value: object) -> tuple[float, str]:
    """The number, and its unit as written, which may be empty."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            return float(value), ""
        except OverflowError:
            raise InputError(f"{key} is too large a number") from None
    text = unicodedata.normalize("NFKC", str(value)).replace("−", "-").strip()
    try:
        return float(text), ""
    except ValueError:
        match = _QUANTITY.fullmatch(text) if isinstance(value, str) else None
    if match is None:
        hint = " (write decimals with a point)" if re.match(r"\d+,\d", text) else ""
        raise InputError(f"{key} must be a number; got {value!r}{hint}")
    return float(match[1]), match[2]


def unit_size(unit: str, kind: str) -> float | None:
    """A unit in mm, MPa, N and degrees, or None if it is not one of this kind."""
    # Upper and lower case are alike, except that mPa and mN must not be taken for MPa and MN.
    if "mPa" in unit or unit.startswith("mN"):
        return None
    return _SIZES[kind].get(_normalise(unit))


def _normalise(unit: str) -> str:
    """One spelling for MPa*sqrt(m), MPa·m^0.5, MPa m^(1/2) and MPa√m."""
    bare = re.sub(r"[\s*·⋅^()]", "", unicodedata.normalize("NFKC", unit).lower())
    bare = bare.replace("sqrt", "√").replace("⁄", "/")
    return re.sub(r"(pa|si)[.-]?(.+)(?:0[.,]5|1/2)$", r"\1√\2", bare)


def _items(value: object) -> Iterator[object]:
    """The numbers of a value that may be a list, or a list of lists."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        for item in value:
            yield from _items(item)
    elif value is not None:
        yield value


_SIZES = {
    kind: {_normalise(unit): size for unit, size in sizes.items()}
    for kind, (sizes, _) in _UNITS.items()
}
