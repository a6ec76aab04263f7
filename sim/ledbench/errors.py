"""The error that a missing or failing tool raises. Printed without a traceback; exit 2."""


class ToolError(RuntimeError):
    """The message says what failed, or how to get the tool."""
