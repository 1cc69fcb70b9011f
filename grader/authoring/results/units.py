"""Reads the unit written beside a number or on an axis."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

_KELVIN = 273.15
_BASES = ("m", "kg", "s", "A", "K", "mol", "rad")
_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2, "d": 0.1, "c": 1e-2, "m": 1e-3, "µ": 1e-6, "u": 1e-6}
_PREFIXES |= {"n": 1e-9, "p": 1e-12, "f": 1e-15, "T": 1e12}
# A unit's names, its size in SI units, and its dimension.
_METRIC = """
    m,metre,mètre,meter 1 m | g,gramme,gram 1e-3 kg | s,sec,seconde,second 1 s | A,ampère 1 A | K,kelvin 1 K
    mol,mole 1 mol | rad,radian 1 rad | Hz,hertz 1 s-1 | N,newton 1 kg,m,s-2 | J,joule 1 kg,m2,s-2
    W,watt 1 kg,m2,s-3 | Pa,pascal 1 kg,m-1,s-2 | bar 1e5 kg,m-1,s-2 | V,volt 1 kg,m2,s-3,A-1 | C,coulomb 1 A,s
    Ω,ohm,Ohm 1 kg,m2,s-3,A-2 | F,farad 1 kg-1,m-2,s4,A2 | H,henry 1 kg,m2,s-2,A-2 | T,tesla 1 kg,s-2,A-1
    S 1 kg-1,m-2,s3,A2 | L,l,litre 1e-3 m3 | eV 1.602177e-19 kg,m2,s-2 | Wh 3600 kg,m2,s-2 | Bq 1 s-1 | M 1e3 mol,m-3
"""
_OTHERS = """
    min,mn,minute 60 s | h,heure,hour 3600 s | j,jour,day 86400 s | an,année,annee,year,yr 31557600 s
    °,deg,degré,degre,degree 0.017453292519943295 rad | tr,tour 6.283185307179586 rad | atm 101325 kg,m-1,s-2
    UA,ua,AU,au 1.495978707e11 m | Å 1e-10 m | °C 1 K | %,pourcent 0.01 | dB 1
"""
_SIGNS = str.maketrans("⁻⁰¹²³⁴μ·⋅*\u2126−", "-01234µ...Ω-")
_LATEX = {
    r"\\mu ?": "µ",
    r"\\Omega": "Ω",
    r"\^?\{?\\circ\}?": "°",
    r"\\cdot ?": ".",
    r"\\(?:mathrm|text|rm)|[${}\\]": "",
}
_FACTOR = re.compile(r"(/|\.| |par |per )? ?(\()?(°C|[^\W\d_]+|°|%)(?:\^?\(?(-?[1-4])\)?(?![\d,]|\.\d))?")


@dataclass(frozen=True)
class Unit:
    """A unit's size in SI units, and its power of each of `_BASES`."""

    scale: float
    dimension: tuple[int, ...]

    def factor(self, other: Unit) -> float | None:
        """What a value in this unit is multiplied by, to be in the other; None if they measure different things."""
        if self.dimension[:-1] != other.dimension[:-1]:
            return None
        angles = self.dimension[-1] - other.dimension[-1]
        return None if angles and not any(self.dimension[:-1]) else self.scale / other.scale


def _table(text: str) -> dict[str, Unit]:
    found: dict[str, Unit] = {}
    for entry in re.split(r"[|\n]", text):
        if entry.strip():
            names, scale, *dimension = entry.split()
            powers = dict(re.findall(r"([A-Za-z]+)(-?\d)?", "".join(dimension)))
            unit = Unit(float(scale), tuple(int(powers.get(base, 0) or base in powers) for base in _BASES))
            found |= {spelt: unit for name in names.split(",") for spelt in (name, name + "s" * (len(name) > 1))}
    return found


_UNITS = {
    prefix + name: Unit(size * unit.scale, unit.dimension)
    for prefix, size in (*_PREFIXES.items(), ("milli", 1e-3), ("micro", 1e-6), ("kilo", 1e3), ("centi", 1e-2), ("", 1))
    for name, unit in _table(_METRIC).items()
    if name not in ("l", "M", "S") or prefix in ("", "m", "µ")
} | _table(_OTHERS)


def _plain(text: str) -> str:
    for pattern, sign in _LATEX.items():
        text = re.sub(pattern, sign, text)
    return text.translate(_SIGNS).strip()


def _leading(text: str) -> tuple[Unit, int] | None:
    """The unit that opens a text, and its length."""
    scale, dimension, end, under = 1.0, [0] * len(_BASES), 0, False
    while (match := _FACTOR.match(text, end)) and match[3] in _UNITS:
        joint = match[1] or ""
        is_name = re.match(r"\s*[=:(_']", text[match.end() :])  # `3 m h = 2`: the next label has begun
        if (end and joint == " " and not match[4]) or (is_name and (joint == " " or (not end and is_name[0] == " ="))):
            break
        divides = joint in ("/", "par ", "per ")
        under = under or (divides and bool(match[2]))
        power, unit = int(match[4] or 1) * (-1 if divides or under else 1), _UNITS[match[3]]
        scale *= unit.scale**power
        dimension = [have + power * more for have, more in zip(dimension, unit.dimension, strict=True)]
        end = match.end()
    return (Unit(scale, tuple(dimension)), end + (under and text[end : end + 1] == ")")) if end else None


def parse(text: str) -> Unit | None:
    """The unit that this whole text is, if it is one."""
    text = re.sub(r"^1 ?/", "/", _plain(text))
    found = _leading(text)
    return found[0] if found and found[1] == len(text) else None


def after(text: str) -> str:
    """The unit that follows a number, at the start of `text`."""
    text = re.sub(r"^[\])]? ?", "", _plain(text))
    found = _leading(text)
    return text[: found[1]] if found and text[: found[1]] != "au" else ""


def within(label: str) -> str:
    """The unit in `t (ms)`, `U [V]`, `x en m` or `t / s`."""
    label = _plain(label)
    for pattern in (
        r"(?:\b(?:en|in)|\s/) +(\S+?)[\s:=,;)]*(?:$|\s)",
        r"(?:^|\s)[(\[](.+?)[)\]][\s:=]*$",
        r"\((\S\S+)\)$",
    ):
        for written in reversed(re.findall(pattern, label)):
            if parse(written):
                return written
    return ""


def conversion(theirs: str, ours: str) -> float | None:
    """The factor from one written unit to another; None when either is unknown, or they cannot be compared."""
    first, second = parse(theirs), parse(ours)
    if not (first and second and (factor := first.factor(second))):
        return None
    turns = ("Hz" in theirs) * second.dimension[-1] - ("Hz" in ours) * first.dimension[-1]  # a hertz is 2π rad/s
    return factor * math.tau**turns


def offsets(theirs: str, ours: str) -> list[float]:
    """What may be added to take a temperature from one written unit to the other, of which one may be missing."""
    if theirs == ours or not {theirs, ours} <= {"K", "°C", ""}:
        return []
    return [_KELVIN if theirs == "°C" or ours == "K" else -_KELVIN]


def usual(written: str) -> list[float]:
    """The factors into this unit from those that a bare value is most likely in: itself, and the SI unit."""
    unit = parse(written)
    if unit and unit.dimension == _UNITS["rad"].dimension:
        return [1.0, math.pi / 180 if unit.scale == 1 else 180 / math.pi]
    return [1.0, 1 / unit.scale] if unit and unit.scale != 1 else [1.0]
