"""Writes the API reference with pdoc: a page for each module that has an `__all__`."""

import argparse
import ast
import inspect
import re
import shutil
import warnings
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import pyuvm
from pdoc import render
from pdoc.doc import Class, Function, Module, Variable

PACKAGES = ("ledmodels", "cocotbext.led", "ledtb", "ledbench.board")
# How a module begins that only keeps an older import working.
ALIAS = '"""Another name for'
# The docstrings that Python makes up for a named tuple.
GENERATED = re.compile(r"Alias for field number|(Create new instance of )?\w+\([\w, ]*\)$")


def public_modules() -> list[str]:
    """Those that have an `__all__`, or are in one."""
    return sorted(set(_find_modules()))


def _find_modules() -> Iterator[str]:
    for package in PACKAGES:
        spec = find_spec(package)
        assert spec and spec.origin
        root = Path(spec.origin).parent
        for path in root.rglob("*.py"):
            text = path.read_text()
            if re.search(r"^__all__\b", text, re.MULTILINE) and not text.startswith(ALIAS):
                inside = path.relative_to(root).with_suffix("").parts
                name = ".".join([package, *inside]).removesuffix(".__init__")
                yield name
                yield from (each.fullname for each in Module.from_name(name).submodules)


def load_reference() -> dict[str, Module]:
    _forget_pyuvms_line_numbers()
    modules = {name: _load(name) for name in public_modules()}
    members = (member for module in modules.values() for member in module.members.values())
    classes = [member for member in members if isinstance(member, Class)]
    public = {each.taken_from for each in classes}
    for each in classes:
        # What comes from a base class of ours that has no page must show somewhere.
        for base, inherited in each.inherited_members.items():
            if base[0].startswith(PACKAGES) and base not in public:
                each.own_members.extend(inherited)
        for doc in (each, *each.own_members):
            if GENERATED.match(doc.docstring):
                doc.docstring = ""
            elif isinstance(doc, Function) and not doc.name.startswith("_"):
                doc.docstring = _with_promise(doc, each.obj)
    return modules


def _forget_pyuvms_line_numbers() -> None:
    """Its classes claim to be from `pyuvm`, so Python 3.13 on quotes lines of the wrong file."""
    for each in vars(pyuvm).values():
        if inspect.isclass(each) and each.__module__ == "pyuvm" and "__firstlineno__" in vars(each):
            delattr(each, "__firstlineno__")


def _with_promise(method: Function, owner: type) -> str:
    """An override's docstring says only what is special. Our first base says what it does."""
    ours = (base for base in reversed(owner.__mro__) if base.__module__.startswith(PACKAGES))
    texts = (vars(base)[method.name].__doc__ for base in ours if method.name in vars(base))
    promise = inspect.cleandoc(next(filter(None, texts), ""))
    return method.docstring if promise in method.docstring else f"{promise}\n\n{method.docstring}"


def _load(name: str) -> Module:
    """pdoc follows an imported class or function to its docstring, but not a constant."""
    module = Module.from_name(name)
    for statement in ast.walk(ast.parse(module.source)):
        if isinstance(statement, ast.ImportFrom) and statement.module:
            for alias in statement.names:
                member = module.members.get(alias.name)
                if isinstance(member, Variable):
                    origin = _load(statement.module).members.get(alias.name)
                    member.docstring = origin.docstring if origin else member.docstring
    return module


def write_reference(folder: Path) -> None:
    modules = load_reference()
    render.configure(docformat="markdown", footer_text="ledbench")
    pages = {
        f"{name.replace('.', '/')}.html": render.html_module(module, modules)
        for name, module in modules.items()
    }
    pages |= {"index.html": render.html_index(modules), "search.js": render.search_index(modules)}
    # A module that is no longer public must not keep its page.
    for package in PACKAGES:
        shutil.rmtree(folder / package.replace(".", "/"), ignore_errors=True)
    for name, text in pages.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    output = parser.parse_args().folder
    # Some of pyuvm's cannot be evaluated. pdoc then shows them as written.
    warnings.filterwarnings("ignore", "Error parsing type annotation")
    write_reference(output)
    print(f"API reference: {output / 'index.html'}")
