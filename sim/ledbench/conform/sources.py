"""A user's files, include folders, defines and parameters, as one file that a simulator reads."""

import glob
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ledbench.cache import cached
from ledmodels import InputError

IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_$]*"
_PACKAGE = re.compile(r"^\s*package\s+\w+\s*;", re.MULTILINE)
_LITERAL = re.compile(
    r"-?[0-9][0-9_]*(\.[0-9_]+)?([eE][-+]?[0-9]+)?|[0-9]*'[sS]?[bBoOdDhH][0-9a-fA-F_]+"
)


@dataclass(frozen=True)
class Sources:
    top: str
    files: tuple[Path, ...]
    includes: tuple[Path, ...]
    defines: Mapping[str, str]
    parameters: Mapping[str, str]
    """Verilog literals."""
    verilog_2005: bool = False
    """In `.v` files, SystemVerilog's keywords are ordinary names."""

    def as_one_file(self, then: str = "") -> Path:
        """With these lines at its end. A file with no `timescale` counts in nanoseconds."""
        lines = [f"`define {name} {value}" for name, value in self.defines.items()]
        lines.append("`timescale 1ns/1ps")
        for file in self.files:
            include = f'`include "{file}"'
            old = self.verilog_2005 and file.suffix == ".v"
            lines += ['`begin_keywords "1364-2005"', include, "`end_keywords"] if old else [include]
        text = "\n".join([*lines, then])
        folder = cached("conform", [text], lambda to: (to / "design.sv").write_text(text))
        return folder / "design.sv"


def gather(
    top: str,
    arguments: Iterable[str],
    includes: Iterable[str],
    defines: Iterable[str],
    parameters: Iterable[str],
) -> Sources:
    """`arguments` are files, patterns of files, `+incdir+` and `+define+`."""
    if not re.fullmatch(IDENTIFIER, top):
        raise InputError(f"--top takes a module's name, not {top!r}")
    files: list[Path] = []
    includes, defines = list(includes), list(defines)
    for argument in arguments:
        if argument.startswith(("+incdir+", "+define+")):
            _, kind, *items = argument.split("+")
            (includes if kind == "incdir" else defines).extend(filter(None, items))
        else:
            argument = os.path.expanduser(argument)  # noqa: PTH111
            matches = [] if Path(argument).exists() else sorted(glob.glob(argument))  # noqa: PTH207
            files += map(_source, matches or [argument])
    if not files:
        raise InputError("name at least one source file")
    for folder in includes:
        if not Path(folder).is_dir():
            raise InputError(f"{folder}: there is no such include folder")
    # A package has to come before its users, and a shell's pattern knows nothing of that.
    files.sort(key=lambda file: not _PACKAGE.search(file.read_text(errors="replace")))
    return Sources(
        top,
        tuple(dict.fromkeys(files)),
        tuple(Path(folder).resolve() for folder in (*includes, ".")),
        _named("--define", defines, "1"),
        {name: _literal(value) for name, value in _named("--param", parameters).items()},
    )


def _source(name: str) -> Path:
    file = Path(name).resolve()
    if not file.is_file():
        raise InputError(f"{name}: {'it is not a file' if file.exists() else 'no such file'}")
    if file.suffix.lower() in (".vhd", ".vhdl"):
        raise InputError(f"{name}: neither simulator reads VHDL; convert it, with GHDL say")
    if re.search(r'["\\\n]', str(file)):
        raise InputError(f"{name}: Verilog cannot name a path with a quote or a backslash in it")
    return file


def _named(flag: str, texts: Iterable[str], default: str = "") -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        value = value if equals else default
        if not (re.fullmatch(IDENTIFIER, name) and (value or default) and value.isprintable()):
            raise InputError(f"{flag} takes NAME=VALUE, not {text!r}")
        if pairs.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} twice")
    return pairs


def _literal(value: str) -> str:
    """A number or a string, and nothing else: it is written into Verilog."""
    if _LITERAL.fullmatch(value):
        return value
    if re.fullmatch(r"0[xX][0-9a-fA-F]+|0[bB][01]+", value):
        return f"'d{int(value, 0)}" if int(value, 0) >> 31 else str(int(value, 0))
    if not re.fullmatch(r'".*"', value):
        raise InputError(f"--param takes a number, or a string in double quotes, not {value!r}")
    return '"' + re.sub(r'(["\\])', r"\\\1", value[1:-1]) + '"'
