"""A program of the Yosys family or a solver: where it is, which version, and who brought it."""

import os
import re
import shutil
import sys
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

from ledbench.errors import ToolError
from ledbench.process import find_tool, run_tool
from ledbench.tool_choice import VARIABLE, Tool, asked_from_system, wheel_version

_ANSWER_S = 60


@dataclass(frozen=True)
class Program:
    path: Path
    version: str
    from_wheel: bool

    def __str__(self) -> str:
        origin = f"{'wheel' if self.from_wheel else 'system'} {self.version}".rstrip()
        return f"{origin}, {self.path}"

    @property
    def key(self) -> str:
        """For caches. A system may have several builds of one version."""
        if self.from_wheel:
            return self.version
        file = self.path.stat()
        return f"{self.path} {self.version} {file.st_size} {file.st_mtime_ns}"

    def is_at_least(self, floor: str) -> bool:
        """A build that states no version, as one from a git checkout may, passes."""
        return not self.version or _numbers(self.version) >= _numbers(floor)


@dataclass(frozen=True)
class Source:
    """The two ways to get a tool."""

    tool: Tool
    package: str
    get_wheel: str
    get_system: str

    def from_wheel(self, name: str) -> Program | None:
        """None if the system's is to be used."""
        if version := wheel_version(self.tool, self.package):
            return Program(Path(find_tool(name, self.get_wheel)).absolute(), version, True)
        return None

    def on_system(self, name: str, version_flag: str | None = None) -> Program | None:
        """Passes over the wheel's own, which is on PATH in an activated environment."""
        wheels = distributions(name=self.package)
        files = (file for wheel in wheels for file in wheel.files or () if file.name == name)
        own = {Path(file.locate()).resolve() for file in files}
        for folder in (*os.get_exec_path(), str(Path(sys.executable).parent)):
            if (found := shutil.which(name, path=folder)) and Path(found).resolve() not in own:
                path = Path(found).absolute()
                return Program(path, _version(path, version_flag) if version_flag else "", False)
        return None

    def from_system(self, name: str, version_flag: str | None = None, floor: str = "0") -> Program:
        program = self.on_system(name, version_flag)
        if program is None:
            raise self.refusal(f"{name} was not found")
        if not program.is_at_least(floor):
            needed = f"{name} {floor} or later"
            raise self.refusal(f"{program.path} is version {program.version}", f"install {needed}")
        return program

    def refusal(self, problem: str, get_system: str | None = None) -> ToolError:
        get_system = get_system or self.get_system
        if asked_from_system(self.tool):
            return ToolError(f"{problem}; {get_system}, or leave {self.tool} out of {VARIABLE}")
        return ToolError(f"{problem}; {self.get_wheel}, or {get_system}")


@cache
def _version(path: Path, flag: str) -> str:
    asked = run_tool([path, flag], check=False, timeout=_ANSWER_S)
    if asked.returncode:
        said = asked.stdout.strip().partition("\n")[0] or f"exit status {asked.returncode}"
        raise ToolError(f"{path} does not run: {said}")
    version = re.search(r"\d+\.\d[^\s)]*", asked.stdout)
    return version[0] if version else ""


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]
