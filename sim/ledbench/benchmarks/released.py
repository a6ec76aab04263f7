"""The released commit, unpacked from the checkout's history, to be timed beside today's tree."""

from pathlib import Path

from ledbench.errors import ToolError
from ledbench.paths import hdl_root
from ledbench.process import find_tool, run_tool

COMMIT = "6ed4f62"


def released_tree(folder: Path) -> Path:
    """Unpacked once into `folder`."""
    tree = folder / COMMIT
    if not tree.is_dir():
        git = find_tool("git", "install git")
        archive = folder / f"{COMMIT}.tar"
        try:
            run_tool([git, "archive", f"--output={archive.resolve()}", COMMIT], hdl_root())
        except ToolError:
            raise ToolError(f"this needs a clone whose history holds commit {COMMIT}") from None
        tree.mkdir()
        run_tool(["tar", "-xf", archive.resolve()], tree)
    return tree
