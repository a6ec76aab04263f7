"""What both benches of the dense workload send to the STP16CPC26."""

from random import Random

WORDS = Random(1).choices(range(1 << 16), k=1000)
