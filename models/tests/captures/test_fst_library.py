"""The FST reader's library may be missing, and runs in a forked child."""

import sys
import threading
import warnings

import pytest

from ledmodels import InputError
from ledmodels.captures.isolated import in_child

FST_OPENING = bytes(7) + b"\x01\x49"


def test_without_pywellen_an_fst_file_is_refused_with_advice(saved, monkeypatch):
    monkeypatch.setitem(sys.modules, "pywellen", None)
    with pytest.raises(InputError, match=r"needs the package pywellen.*fst2vcd"):
        saved(FST_OPENING)


@pytest.mark.skipif(sys.version_info < (3, 12), reason="older Pythons do not warn")
def test_the_fork_is_quiet_while_another_thread_runs():
    ended = threading.Event()
    threading.Thread(target=ended.wait, daemon=True).start()
    with warnings.catch_warnings(record=True, action="always") as raised:
        items = list(in_child(lambda send: send(7), "it failed"))
    ended.set()
    assert (items, raised) == ([7], [])
