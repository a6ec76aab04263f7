"""What the README and the docs point to exists: each link, anchor, command and flag."""

import re
import shlex
from importlib import import_module
from itertools import takewhile
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from ledbench import cli
from ledbench.paths import hdl_root

ROOT = hdl_root()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# At the start of a line, or after a prompt or a CI step's `run:`. A "ledbench:" is a message.
COMMAND = re.compile(r"^ *(?:\$ |(?:- )?run: )?(?:\.venv/bin/)?ledbench +(.*)", re.M)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text())


def links(page):
    inline = (child for token in tokens(page) for child in token.children or ())
    targets = (child.attrGet("href") or child.attrGet("src") for child in inline)
    return [target for target in targets if target and not urlsplit(target).scheme]


def anchors(page):
    """As GitHub makes them of headings."""
    parsed = tokens(page)
    headings = (parsed[i + 1].content for i, t in enumerate(parsed) if t.type == "heading_open")
    return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}


def resolves(page, link):
    path, _, anchor = unquote(link).partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def commands(page):
    """The arguments of each, up to a comment, a pipe or a redirection."""
    blocks = (token.content for token in tokens(page) if token.type == "fence")
    for line in COMMAND.findall("".join(blocks).replace("\\\n", " ")):
        words = shlex.split(line, comments=True)
        yield list(takewhile(lambda word: word[:1] not in ("|", ">", "&"), words))


def test_links_and_commands_are_found():
    assert links(ROOT / "README.md")
    assert list(commands(ROOT / "README.md"))


@each_page
def test_every_link_resolves(page):
    assert [link for link in links(page) if not resolves(page, link)] == []


@each_page
def test_every_command_parses(page, monkeypatch):
    for name in cli.COMMANDS:
        monkeypatch.setattr(import_module(f"ledbench.commands.{name}"), "run", lambda args: 0)
    for arguments in commands(page):
        try:
            status = cli.dispatch(arguments)
        except SystemExit as after_help:
            status = after_help.code
        assert status == 0, arguments
