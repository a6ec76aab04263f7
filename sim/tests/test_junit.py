"""JUnit stays well-formed whatever a message holds."""

import xml.etree.ElementTree as ElementTree

import pytest

from ledbench.results import Result, write_junit
from ledtb.job import Outcome

NOISY_TEST = """
from ledtb.sequence import LedSequence

class Noisy(LedSequence):
    async def body(self):
        assert False, "\\x1b[31m red \\x00 \\udcff <b> ]]> \\ufffe \\u00b5A"
"""


@pytest.mark.parametrize(
    ("text", "read_back"),
    [
        ("\x1b[31mred", r"\x1b[31mred"),
        ("\x00\x08\x0b\x0c", r"\x00\x08\x0b\x0c"),
        ("\udcff \uffff", r"\udcff \uffff"),
        ("<a href='x'>&\"]]>", "<a href='x'>&\"]]>"),
        ("20 µA \U0001f4a1", "20 µA \U0001f4a1"),
        ("", ""),
    ],
    ids=ascii,
)
def test_any_text_reads_back_from_any_field(tmp_path, text, read_back):
    write_junit([Result("chip", text, 1, "icarus", Outcome(text, text))], tmp_path / "junit.xml")
    (case,) = ElementTree.parse(tmp_path / "junit.xml").iter("testcase")
    assert case.get("name") == f"{read_back}[{read_back}-1]"
    assert case[0].get("message") == read_back
    assert case[0].text.startswith(f"chip {read_back}: {read_back}\n")


@pytest.mark.parametrize("command", [["run"], ["regress", "--seeds=1"]], ids=" ".join)
def test_a_users_message_reaches_the_file(cli, own_build, tmp_path, command):
    (tmp_path / "noisy.py").write_text(NOISY_TEST)
    status, _ = cli(*command, "sth4156", "--tests", tmp_path / "noisy.py", "--jobs=1")
    assert status == 1
    (failure,) = ElementTree.parse(own_build / "results.xml").iter("failure")
    assert r"\x1b[31m red \x00 \udcff <b> ]]> \ufffe µA" in failure.text
