"""Three of pyuvm's classes, which do the same in less time."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

from pyuvm import uvm_component, uvm_subscriber, uvm_test


class QuickImp(uvm_subscriber.uvm_AnalysisImp):
    """Its `write` is the function itself. Each change passes through four of these."""

    def __init__(self, name: str, parent: uvm_component, write_fn: Callable[[Any], None]) -> None:
        super().__init__(name, parent, write_fn)
        self.write: Callable[[Any], None] = write_fn


class QuickSubscriber(uvm_subscriber):
    uvm_AnalysisImp = QuickImp


class QuickTest(uvm_test):
    def raise_objection(self, description: str = "", stacklevel: int = 1) -> None:
        """@private"""
        if "stacklevel" not in inspect.signature(super().raise_objection).parameters:
            # pyuvm 4, which looks at no frame.
            super().raise_objection()
            return
        # pyuvm wants one frame's line number. To quote each frame's source as well, `inspect`
        # would resolve the path of every module that is loaded, which outlasts a short test.
        with patch.object(inspect, "stack", partial(inspect.stack, context=0)):
            super().raise_objection(description, stacklevel + 1)
