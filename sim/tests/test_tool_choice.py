import pytest

from ledbench.tool_choice import wheel_version
from ledmodels.errors import InputError


@pytest.mark.parametrize(
    ("asked", "wheel"),
    [("", True), ("solver", True), ("yosys", False), ("solver, yosys", False), ("all", False)],
)
def test_an_installed_wheel_is_used_unless_the_system_is_asked_for(monkeypatch, asked, wheel):
    monkeypatch.setenv("LEDBENCH_SYSTEM_TOOLS", asked)
    assert wheel_version("yosys", "pytest") == (pytest.__version__ if wheel else None)


def test_the_system_is_used_where_there_is_no_wheel(monkeypatch):
    monkeypatch.delenv("LEDBENCH_SYSTEM_TOOLS", raising=False)
    assert wheel_version("yosys", "no-such-package") is None


def test_a_misspelt_tool_is_refused(monkeypatch):
    monkeypatch.setenv("LEDBENCH_SYSTEM_TOOLS", "verilater")
    with pytest.raises(InputError, match="LEDBENCH_SYSTEM_TOOLS 'verilater'; choose from: veri"):
        wheel_version("yosys", "pytest")
