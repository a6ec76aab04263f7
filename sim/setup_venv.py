"""Fills `.venv` for the Makefile, one `make` at a time. It runs before anything is installed."""

import argparse
import fcntl
import hashlib
import os
import subprocess
import sys
import tomllib
from pathlib import Path

VENV = Path(".venv")
PROJECT, CONSTRAINTS = Path("pyproject.toml"), Path("constraints.txt")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stamp", type=Path)
    parser.add_argument("extras", nargs="+")
    parser.add_argument("--with-project", action="store_true", help="not the extras alone")
    args = parser.parse_args()
    VENV.mkdir(exist_ok=True)
    with (VENV / "setup.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("waiting for another make to set up .venv", flush=True)
            fcntl.flock(lock, fcntl.LOCK_EX)
        # By content, so that neither the make that waited nor a restored cache installs again.
        wanted = hashlib.sha256(PROJECT.read_bytes() + CONSTRAINTS.read_bytes()).hexdigest()
        if not args.stamp.exists() or args.stamp.read_text() != wanted:
            args.stamp.unlink(missing_ok=True)
            if args.with_project:
                install_project(args.extras)
            else:
                add_extras(args.extras)
        args.stamp.write_text(wanted)
    return 0


def install_project(extras: list[str]) -> None:
    print("setting up .venv", flush=True)
    if not (VENV / "bin" / "pip").exists():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    pip_install("--editable", f".[{','.join(extras)}]")


def add_extras(extras: list[str]) -> None:
    """By name: pip would first remove ledbench itself, from under a `make` that is running it."""
    print("adding the lint, formal and FPGA tools to .venv", flush=True)
    lists = tomllib.loads(PROJECT.read_text())["project"]["optional-dependencies"]
    pip_install(*(requirement for extra in extras for requirement in lists[extra]))


def pip_install(*arguments: str) -> None:
    command = [f"{VENV}/bin/pip", "install", "--quiet", f"--constraint={CONSTRAINTS}", *arguments]
    # Only these reach the build backend's own environment: the first before pip 25.3.
    pins = dict.fromkeys(("PIP_CONSTRAINT", "PIP_BUILD_CONSTRAINT"), CONSTRAINTS.resolve().as_uri())
    subprocess.run(command, env=pins | os.environ, check=True)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError:
        sys.exit("could not set up .venv; the cause is above")
    except (OSError, tomllib.TOMLDecodeError) as error:
        sys.exit(f"could not set up .venv: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
