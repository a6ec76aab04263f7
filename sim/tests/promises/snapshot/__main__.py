"""Writes the snapshot of a released tree."""

import argparse
import sys
from pathlib import Path

from . import KINDS, RELEASES, python, tables

parser = argparse.ArgumentParser("python -m tests.promises.snapshot", description=__doc__)
parser.add_argument("tree", type=Path, help="the folder of the released sources")
parser.add_argument("name", help="of the snapshot's folder, such as the commit")
args = parser.parse_args()
tree = args.tree.resolve()
if not (tree / "sim" / "ledbench").is_dir():
    parser.error(f"{tree} holds no sim/ledbench")

sys.path[:0] = [str(tree / root) for root in python.ROOTS]
found = {name: kind.read(tree) for name, kind in KINDS.items()}
(RELEASES / args.name).mkdir(parents=True, exist_ok=True)
for name, offer in found.items():
    tables.save(offer, RELEASES / args.name / f"{name}.toml")
print(RELEASES / args.name)
