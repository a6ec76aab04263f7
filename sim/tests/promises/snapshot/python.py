"""Python names, with their members, arguments and plain values.

griffe finds the members, those set on `self` too, and judges signatures. Values and signatures
come from the imported objects, so that renaming a constant is no break and changing it is one.
"""

import ast
import inspect
import re
from collections.abc import Iterable, Iterator
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any

import griffe

from .tables import Table, Tables, additions, losses, manual

ROOTS = ("models", "tb", "sim")
PACKAGES = ("ledmodels", "cocotbext.led", "ledtb", "ledbench")
ABSTRACT = "abstract "
# An attribute, or a default, whose value is not held.
ANY = "..."
CLASS = "<class>"

_PLAIN = (int, float, str, tuple)
_CALLABLE = ("def", "class")
_MIXINS = ("ABC", "Generic", "ReprEnum")
_IMPORT = re.compile(r"\bfrom ([\w.]+) import (\([^)]*\)|\w+(?:, \w+)*)")
_HIDDEN = re.compile(r"_(?!_\w+__$)|__(all|post_init|slots)__")


def read(tree: Path) -> Tables:
    """A class lists what it adds to its offered bases, and what it inherits from the others."""
    tables = _describe(tree, _offered(tree))
    short = {title: dict(table) for title, table in tables.items()}
    for title, table in tables.items():
        for name, was in _inherited(title, tables).items():
            if name != CLASS and table.get(name) == was:
                del short[title][name]
    return short


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    modules = {title: table for title, table in released.items() if CLASS not in table}
    today = _describe(tree, [f"{module}.{name}" for module in modules for name in modules[module]])
    whole = {title: _inherited(title, released) | table for title, table in released.items()}
    yield from losses(whole, today, _serves)
    for title, name, description in additions(whole, today):
        if description.startswith(ABSTRACT):
            yield f"{title}: {name} is new and abstract, so no released subclass has it"


def _describe(tree: Path, paths: Iterable[str]) -> Tables:
    """A table for each module, and one for each class. What cannot be imported is left out."""
    tables: Tables = {}
    classes: dict[type, str] = {}
    for path in sorted(paths):
        module, _, name = path.rpartition(".")
        try:
            value = getattr(__import__(module, fromlist=[name]), name)
        except (ImportError, AttributeError):
            continue
        tables.setdefault(module, {})[name] = _description(value)
        if inspect.isclass(value):
            classes.setdefault(value, path)
    for value, path in classes.items():
        tables[path] = _members(tree, value, classes)
    return dict(sorted(tables.items()))


def _offered(tree: Path) -> set[str]:
    sources = _sources(tree)
    paths = {
        f"{module.path}.{name}"
        for package in PACKAGES
        for module in _modules(sources[package])
        for name in module.exports or ()
    }
    code = [manual(tree), *(file.read_text() for file in tree.glob("examples/**/*.py"))]
    for module, names in _IMPORT.findall("\n".join(code)):
        if module.startswith(PACKAGES):
            paths |= {f"{module}.{name}" for name in re.findall(r"\w+", names)}
    listed = Path(__file__).with_name("also_offered.txt").read_text()
    for path in re.findall(r"^[\w.]+", listed, re.MULTILINE):
        if not sources[path].is_module:
            paths.add(path)
            continue
        members = (each for module in _modules(sources[path]) for each in module.members.values())
        own = (each for each in members if not (each.is_alias or each.is_module))
        paths |= {each.path for each in own if not each.name.startswith("_")}
    return paths


class _SetInAnyMethod(griffe.Extension):
    """griffe itself sees only the attributes that `__init__` sets."""

    def on_class_members(self, *, node: Any, cls: griffe.Class, **_: Any) -> None:
        for each in ast.walk(node):
            match each:
                case ast.Attribute(ast.Name("self"), name, ast.Store()) if name not in cls.members:
                    cls.set_member(name, griffe.Attribute(name))


@cache
def _sources(tree: Path) -> griffe.ModulesCollection:
    loader = griffe.GriffeLoader(
        extensions=griffe.load_extensions(_SetInAnyMethod),
        search_paths=[tree / root for root in ROOTS],
        allow_inspection=False,
    )
    for package in PACKAGES:
        loader.load(package, try_relative_path=False)
    return loader.modules_collection


def _modules(package: griffe.Module) -> Iterator[griffe.Module]:
    yield package
    for member in package.members.values():
        if isinstance(member, griffe.Module):
            yield from _modules(member)


def _members(tree: Path, cls: type, offered: dict[type, str]) -> Table:
    ours = [base for base in cls.__mro__ if base.__module__.startswith(PACKAGES)]
    bases = [offered[base] for base in cls.__mro__[1:] if base in offered]
    foreign = [base.__name__ for base in cls.__mro__ if base not in ours]
    table = {CLASS: " ".join(["is", *bases, *(name for name in foreign if name not in _MIXINS)])}
    for base in reversed(ours):
        for name in _sources(tree)[f"{base.__module__}.{base.__qualname__}"].members:
            if name != "__init__" and not _HIDDEN.match(name):
                table[name] = _member(cls, name)
    if issubclass(cls, tuple):
        table["<unpacks to>"] = " ".join(getattr(cls, "_fields", ()))
    return table


def _member(cls: type, name: str) -> str:
    member = inspect.getattr_static(cls, name, None)
    prefix = ABSTRACT if getattr(member, "__isabstractmethod__", False) else ""
    if isinstance(member, staticmethod | classmethod):
        return f"{prefix}static {_description(getattr(cls, name))}"
    if inspect.isfunction(member):
        return prefix + _description(member.__get__(cls))
    if issubclass(cls, Enum) and name in cls.__members__:
        return repr(cls[name].value)
    return prefix + (_literal(member) if isinstance(member, _PLAIN) else ANY)


def _description(value: object) -> str:
    if inspect.isclass(value):
        ours = inspect.isfunction(value.__init__) or not issubclass(value, BaseException)
        return f"class{_arguments(value)}" if ours and not issubclass(value, Enum) else "class"
    if inspect.isroutine(value):
        return f"{'async ' if inspect.iscoroutinefunction(value) else ''}def{_arguments(value)}"
    return _literal(value) if isinstance(value, _PLAIN) else ANY


class _Verbatim(str):
    __repr__ = str.__str__


def _arguments(function: Any) -> str:
    plain_class = inspect.isclass(function) and inspect.isfunction(function.__init__)
    # Not the class's own signature, which a metaclass hides.
    signature = inspect.signature(function.__init__.__get__(function) if plain_class else function)
    parameters = [
        each.replace(
            annotation=each.empty,
            default=each.empty if each.default is each.empty else _Verbatim(_literal(each.default)),
        )
        for each in signature.parameters.values()
    ]
    return str(inspect.Signature(parameters))


def _literal(value: object) -> str:
    text = repr(value.value if isinstance(value, Enum) else value)
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return ANY
    return text


def _inherited(title: str, tables: Tables) -> Table:
    bases = tables[title].get(CLASS, "").split()
    return {k: v for base in reversed(bases) for k, v in tables.get(base, {}).items()}


def _serves(was: str, now: str) -> bool:
    if was == now:
        return True
    if was.startswith("is "):
        return set(was.split()) <= set(now.split())
    (old_kind, _, old), (new_kind, _, new) = was.partition("("), now.partition("(")
    if not (old_kind.endswith(_CALLABLE) and new):
        still_attribute = not (new_kind.endswith(_CALLABLE) or now.startswith(ABSTRACT))
        return was.endswith(ANY) and still_attribute
    if new_kind not in (old_kind, old_kind.removeprefix(ABSTRACT)):
        return False
    old_stub, new_stub = (griffe.visit("m", Path(), f"def f({each}: ...") for each in (old, new))
    return not any(griffe.find_breaking_changes(old_stub, new_stub))
