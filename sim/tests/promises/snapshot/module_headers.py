"""Prints, as JSON, the default parameters and the ports of the modules in the files named.

It is a program of its own because pyslang, once loaded into pytest, reports leaks at the exit.
"""

import json
import sys
from pathlib import Path

from pyslang import Bag, ast, syntax


def headers(files: list[Path]) -> dict[str, dict[str, str]]:
    # slang keeps only views of these strings, so they need a name that outlives the compilation.
    modules = {file.stem for file in files if not file.stem.endswith("_pkg")}
    options = ast.CompilationOptions()
    options.topModules = modules
    options.flags = ast.CompilationFlags.AllowInvalidTop
    compilation = ast.Compilation(Bag([options]))
    for file in files:
        compilation.addSyntaxTree(syntax.SyntaxTree.fromText(file.read_text(encoding="utf-8")))
    tables = {}
    for top in sorted(compilation.getRoot().topInstances, key=lambda top: top.name):
        tables[f"{top.name} parameters"] = _parameters(top.body)
        tables[f"{top.name} ports"] = {port.name: _port(port) for port in top.body.portList}
    return tables


def _parameters(body: ast.InstanceBodySymbol) -> dict[str, str]:
    return {
        each.name: f"{each.type} = {each.value}" if each.value else str(each.type)
        for each in body.parameters
        if isinstance(each, ast.ParameterSymbol) and not each.isLocalParam
    }


def _port(port: ast.Symbol) -> str:
    assert isinstance(port, ast.PortSymbol)
    direction = {"In": "input", "Out": "output"}.get(port.direction.name, "inout")
    default = f" = {str(port.initializer.syntax).strip()}" if port.initializer else ""
    return f"{direction} {'signed ' * port.type.isSigned}{port.type.bitWidth}{default}"


if __name__ == "__main__":
    json.dump(headers([Path(name) for name in sys.argv[1:]]), sys.stdout)
