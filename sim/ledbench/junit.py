"""Writes JUnit that any CI can read, whatever a test or a design printed."""

import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from ledbench.files import draft_of

# XML cannot hold these, not even as character references.
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def add_failure(case: ElementTree.Element, message: str, text: str) -> None:
    ElementTree.SubElement(case, "failure", message=message.partition("\n")[0]).text = text


def save(suites: ElementTree.Element, path: Path) -> None:
    """A character that XML forbids is written as Python would spell it: ESC as `\\x1b`."""
    ElementTree.indent(suites)
    text = ElementTree.tostring(suites, encoding="unicode")
    text = _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)
    with draft_of(path) as draft:
        draft.write_text(f"<?xml version='1.0' encoding='utf-8'?>\n{text}", encoding="utf-8")
