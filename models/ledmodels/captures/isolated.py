"""Runs a library that may print, panic or abort on a damaged file in a process of its own."""

import faulthandler
import multiprocessing
import os
import warnings
from collections.abc import Callable, Generator
from multiprocessing.connection import Connection
from typing import TypeVar

from ledmodels.errors import InputError

T = TypeVar("T")
Work = Callable[[Callable[[T], None]], None]
"""It is given a function that sends an item to the parent."""


def in_child(work: Work[T], complaint: str) -> Generator[T, None, None]:
    """The items as they are sent. Any failure but an `InputError` becomes the `complaint`."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_send, args=(work, complaint, ours, theirs))
    with warnings.catch_warnings():
        # Python fears for locks that other threads hold. The child needs none: it reads one file.
        warnings.filterwarnings("ignore", ".*is multi-threaded", DeprecationWarning)
        child.start()
    theirs.close()
    try:
        while (item := _receive(ours, complaint)) is not None:
            yield item
    finally:
        child.kill()
        child.join()
        ours.close()


def _receive(pipe: "Connection[object, T | InputError | None]", complaint: str) -> T | None:
    try:
        item = pipe.recv()
    except (EOFError, OSError):
        raise InputError(complaint) from None
    if isinstance(item, InputError):
        raise item
    return item


def _send(work: Work[T], complaint: str, unused: Connection, pipe: Connection) -> None:
    unused.close()
    faulthandler.disable()
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    try:
        work(pipe.send)
        pipe.send(None)
    except InputError as error:
        pipe.send(error)
    except BaseException:  # A Rust panic is no Exception.
        pipe.send(InputError(complaint))
