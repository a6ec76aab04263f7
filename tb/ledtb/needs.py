"""What the benches need beyond a plain install.

That leaves out cocotb where it has no wheel, and leaves in place the pyuvm of an existing bench.
"""

from functools import cache
from importlib.metadata import PackageNotFoundError, version

from ledmodels.errors import InputError

# The register models stand on this release's `uvm_reg`.
PYUVM_TO_RUN = 5


def require_to_load() -> None:
    """Enough for `conform`, and to read a chip's settings and traffic."""
    require("cocotb", 2)
    require("cocotb-bus")
    require("pyuvm", 4)
    require("pywellen")


def require_to_run() -> str:
    """Returns pyuvm's version."""
    return require("pyuvm", PYUVM_TO_RUN)


@cache
def require(package: str, major: int = 0) -> str:
    """Returns its version."""
    try:
        found = version(package)
    except PackageNotFoundError:
        raise InputError(
            f"the benches need {package}, which is not installed; "
            "install ledbench with its 'benches' extra"
        ) from None
    if int(found.partition(".")[0]) < major:
        raise InputError(
            f"the benches need {package} {major} or later, and {found} is installed; "
            f"run pip install '{package}>={major}', or give ledbench an environment of its own"
        )
    return found
