"""Notes what a released tree offers to other people's programs, and says what another breaks.

Each kind of offer has a module with `read(tree)` and `breaks(released, tree)`, and a file in each
snapshot. They import the product late, so that `__main__` can first put a release on the path.
"""

from pathlib import Path

from . import commands, environment, fusesoc, json_fields, make, names, python, rtl

RELEASES = Path(__file__).parents[1] / "releases"
KINDS = {
    kind.__name__.rpartition(".")[2]: kind
    for kind in (commands, environment, fusesoc, json_fields, make, names, python, rtl)
}
