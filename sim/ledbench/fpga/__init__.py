"""From the RTL to a bitstream, and the gate-level run."""
