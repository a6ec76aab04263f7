"""Every reader says how far it has come."""

import shutil
import struct
import subprocess

import pytest

from ledmodels.captures import archive, fst, saleae, text

EDGES = 400
VCD = (
    "$timescale 1ns $end\n$scope module t $end\n$var wire 1 ! a $end\n$upscope $end\n"
    "$enddefinitions $end\n" + "".join(f"#{t}\n{t % 2}!\n" for t in range(EDGES))
)
FILES = {
    "VCD": VCD,
    "CSV": "Time [us],a\n" + "".join(f"{t},{t % 2}\n" for t in range(EDGES)),
    "Saleae": struct.pack(f"<8siiIddQ{EDGES}d", b"<SALEAE>", 0, 0, 0, 0, 999, EDGES, *range(EDGES)),
    "sigrok": {
        "version": "2",
        "metadata": "[device 1]\nsamplerate=1 MHz\nprobe1=a\nunitsize=1\n",
        "logic-1-1": b"\0\1" * EDGES,
    },
    "DSView": {
        "header": f"[header]\ntotal samples = {8 * EDGES}\nsamplerate = 1 MHz\nprobe0 = a\n",
        "L-0/0": b"\x0f" * EDGES,
    },
    "FST": VCD,
}


@pytest.mark.parametrize("kind", FILES)
def test_the_share_rises_in_steps_to_1(kind, saved, zipped, tmp_path, monkeypatch):
    for module, size in [(text, "BLOCK"), (fst, "BLOCK_EDGES")]:
        monkeypatch.setattr(module, size, 64)
    for module in (archive, saleae):
        monkeypatch.setattr(module, "BLOCK_BYTES", 64)
    content = zipped(FILES[kind]) if isinstance(FILES[kind], dict) else FILES[kind]
    if kind == "FST":
        if not shutil.which("vcd2fst"):
            pytest.skip("needs vcd2fst: apt install gtkwave")
        subprocess.run(["vcd2fst", "-", "a.fst"], input=VCD, text=True, cwd=tmp_path, check=True)
        content = (tmp_path / "a.fst").read_bytes()
    elif isinstance(content, str):
        content += "\n" * 30_000  # Text is fetched 8 kB at a time.
    capture, shares = saved(content), []
    capture.progress = shares.append
    capture.read(capture.channels)
    assert shares == sorted(shares)
    assert 0 <= shares[0] < 0.5 and shares[-1] == 1 and len(set(shares)) > 3
