"""A test whose objections cost no search of the file system."""

import inspect
from functools import partial
from unittest.mock import patch

from pyuvm import uvm_test


class QuickToObject(uvm_test):
    def raise_objection(self, description: str = "", stacklevel: int = 1) -> None:
        """@private"""
        # pyuvm wants one frame's line number. To quote each frame's source as well, `inspect`
        # would resolve the path of every module that is loaded, which outlasts a short test.
        with patch.object(inspect, "stack", partial(inspect.stack, context=0)):
            super().raise_objection(description, stacklevel + 1)
