"""Puts a user's design inside a module with our core's ports, which the bench then drives."""

from ledbench.conform.elaborate import Elaborated, compile_flags
from ledbench.conform.wiring import Link, Wiring
from ledbench.design import Design
from ledbench.simulators import Simulator
from ledtb.conformance.suite import CLOCK, Suite

TOP = "ledbench_conform"


def keeps_delays(found: Elaborated, wiring: Wiring) -> bool:
    """Under Verilator, where `q <= #1 d` slows a clocked design and changes nothing, and where
    `#(rise, fall)` comes out far too long."""
    safe = not (wiring.has(CLOCK) or found.delays_falls_apart)
    return found.waits or (found.delays_assignments and safe)


def wrapped(suite: Suite, found: Elaborated, wiring: Wiring, simulator: Simulator) -> Design:
    flags = compile_flags(found.sources, simulator)
    if simulator.name == "verilator":
        flags.append("--timing" if keeps_delays(found, wiring) else "--no-timing")
    source = found.sources.as_one_file(_module(suite, found, wiring))
    return Design(TOP, (source,), flags=tuple(flags), reads=found.reads)


def _module(suite: Suite, found: Elaborated, wiring: Wiring) -> str:
    """It has every input of the core, so the bench need not know which the design lacks."""
    ports = [f"input wire {_range(width)}{name}" for name, width in suite.inputs.items()]
    ports += [f"output wire {_range(link.theirs.width)}{link.core}" for link in wiring.outputs]
    vectors = [port for port in found.ports.values() if port.range]
    # The user's names appear only escaped, so none of them can be a keyword, or one of ours.
    nets = {port.name: f"net{n}" for n, port in enumerate(vectors)}

    def theirs(link: Link) -> str:
        bits = link.theirs
        return f"{nets[bits.port.name]}[{bits.indices[-1]}:{bits.low}]"

    # An output that is active low may be an open drain.
    pulled_up = {link.theirs.port for link in wiring.outputs if link.inverted}
    body = [
        f"{'tri1' if port in pulled_up else 'wire'} [{port.width - 1}:0] {nets[port.name]};"
        for port in vectors
    ]
    body += [f"assign {theirs(link)} = {'~' * link.inverted}{link.core};" for link in wiring.inputs]
    body += [f"assign {nets[name]}[{n}] = 1'b{level};" for (name, n), level in wiring.ties.items()]
    body += [f"assign {out.core} = {'~' * out.inverted}{theirs(out)};" for out in wiring.outputs]
    parameters = ", ".join(f".\\{name} ({text})" for name, text in found.sources.parameters.items())
    connections = ", ".join(f".\\{name} ({net})" for name, net in nets.items())
    body.append(
        f"\\{found.sources.top} {f'#({parameters}) ' * bool(parameters)}dut ({connections});"
    )
    lines = ["`timescale 1ps/1ps", f"module {TOP} ({', '.join(ports)});", *body, "endmodule", ""]
    return "\n".join(lines)


def _range(width: int) -> str:
    return f"[{width - 1}:0] " * (width > 1)
