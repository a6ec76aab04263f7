"""Values as people write them: `53k`, `4k7`, `3.6V`, `3V6`, `20mA`, `10µH`, `53 kΩ`."""

import math
import re
import unicodedata

from ledmodels.errors import InputError

_EXPONENTS = {"p": -12, "n": -9, "u": -6, "m": -3, "": 0, "k": 3, "K": 3, "M": 6, "G": 9}
_SPELLINGS = {"ohm": "ohms?|Ω|R", "C": "°?C", "s": "s|sec"}
_NUMBER = r"(?P<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?)"
_PREFIX = f"(?P<prefix>[{''.join(_EXPONENTS)}]?)"
# On schematics the prefix or the unit stands for the decimal point: 4k7, 3V6, 4R7.
_INFIX = re.compile(r"([-+]?[0-9]+)([^\W\deE])([0-9]+)(\D*)")


def parse_quantity(text: str, unit: str) -> float:
    """The value in `unit` ("V", "ohm", "s"...; "" for a plain number), which the text may omit.

    The prefix's case matters, as `m` is milli and `M` mega; the unit's does not.
    """
    # Unicode has two each of micro, ohm and minus.
    plain = unicodedata.normalize("NFKC", text).strip()
    plain = plain.replace("\N{GREEK SMALL LETTER MU}", "u").replace("\N{MINUS SIGN}", "-")
    if infix := _INFIX.fullmatch(plain):
        plain = infix.expand(r"\1.\3\2\4")
    spelling = _SPELLINGS.get(unit, re.escape(unit))
    match = re.fullmatch(rf"{_NUMBER}\s*{_PREFIX}\s*(?i:{spelling})?", plain)
    if not match:
        raise InputError(f"cannot read {text!r}: {_cause(plain, unit)}")
    mantissa, _, exponent = match["number"].lower().partition("e")
    # One conversion, so that 4k7 is exactly 4700 and a limit written exactly is met.
    value = float(f"{mantissa}e{int(exponent or 0) + _EXPONENTS[match['prefix']]}")
    if math.isinf(value):
        raise InputError(f"cannot read {text!r}: it is too large")
    return value


def _cause(text: str, unit: str) -> str:
    if "," in text:
        return "write a decimal point, and no comma"
    if not (number := re.match(_NUMBER, text)):
        return "it does not start with a number"
    wanted = f"the unit {unit}" if unit else "a plain number"
    return f"expected {wanted} with an optional SI prefix, not {text[number.end() :].strip()!r}"


def format_quantity(value: float, unit: str, digits: int = 4) -> str:
    """In a form that `parse_quantity` reads back: `53 kohm`, `3.6 V`, `85 C`."""
    value = float(f"{value:.{digits}g}")
    if unit in ("", "C", "C/W", "%") or value == 0 or not math.isfinite(value):
        return f"{value + 0:g} {unit}".strip()
    exponent = min(max(math.floor(math.log10(abs(value)) / 3) * 3, -12), 9)
    prefix = next(prefix for prefix, power in _EXPONENTS.items() if power == exponent)
    return f"{value / 10**exponent:.{digits}g} {prefix}{unit}"
