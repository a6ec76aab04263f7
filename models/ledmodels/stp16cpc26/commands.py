"""What the STP16CPC26 does at an edge of LE or OE, in words."""

from ledmodels.stp16cpc26.chain import Chain


def latch_opens(chain: Chain, word: int, clocks: int) -> str:
    return f"LE high: latch = {_frame(chain, word, clocks)}"


def latch_closes(chain: Chain, word: int, clocks: int, while_open: int) -> str:
    held = _frame(chain, word, clocks)
    return f"LE low: latch followed the last {_count(while_open)}, and holds {held}"


def enable_changes(level: int) -> str:
    return "OE high: outputs off" if level else "OE low: outputs enabled"


def _frame(chain: Chain, word: int, clocks: int) -> str:
    text = f"0x{word:0{chain.channels // 4}X} after {_count(clocks)}"
    if chain.is_short(clocks):
        return f"{text}: {chain.shortfall(clocks)}"
    if clocks > chain.bits:
        return f"{text}, of which only the last {chain.bits} count"
    return text


def _count(clocks: int) -> str:
    return f"{clocks} clock{'s' * (clocks != 1)}"
