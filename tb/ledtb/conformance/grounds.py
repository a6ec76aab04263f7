"""The envelope of one design, with each bound marked as the datasheet's or as ours."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping

from ledmodels import Change, Chip
from ledmodels.envelope import Bound, Envelope, Source, find_envelope
from ledtb.conformance.script import EVERY_PORT, Grounds
from ledtb.conformance.suite import Suite


def rests_on(source: Source, port: str, grounds: Grounds) -> Source:
    ground = grounds.get(source) or grounds.get(port)
    # What is assumed of every port has a hand in all that follows, so it is the one to name.
    if ground is None or (ground.assumed and source not in grounds):
        ground = grounds.get(EVERY_PORT, ground)
    return ground if ground and ground.assumed != source.assumed else source


class GroundedEnvelope(Envelope):
    """A chip's envelope reads the pins as we do. What that reading assumes, the script says."""

    def __init__(
        self, suite: Suite, chip: Chip, outputs: Collection[str], chosen: Mapping[str, str]
    ) -> None:
        super().__init__(chip)
        self._restate = suite.restate
        settings = dict.fromkeys(outputs, chip.settings)
        for choice in suite.choices:
            for port in settings.keys() & choice.ports:
                settings[port] = chip.settings | dict(choice.options[chosen[choice.subject]])
        ports: dict[tuple[tuple[str, int], ...], set[str]] = {}
        for port, own in settings.items():
            ports.setdefault(tuple(own.items()), set()).add(port)
        self._parts: list[tuple[Envelope, set[str]]] = []
        for key, bounded in ports.items():
            envelope = find_envelope(suite.chip_type(**dict(key)))
            assert envelope is not None
            self._parts.append((envelope, bounded))
        self._times: list[int] = [0]
        self._grounds: list[Grounds] = [{}]

    def ground(self, t: int, grounds: Grounds) -> None:
        """From `t` on."""
        if grounds != self._grounds[-1]:
            self._times.append(t)
            self._grounds.append(grounds)

    def begin(self, t: int = 0, levels: Mapping[str, int] | None = None) -> None:
        for envelope, _ in self._parts:
            envelope.begin(t, levels)

    def feed(self, changes: Iterable[Change]) -> None:
        changes = list(changes)
        for envelope, _ in self._parts:
            envelope.feed(changes)

    def advance(self, t: int) -> list[Bound]:
        own = (b for part, ports in self._parts for b in part.advance(t) if b.port in ports)
        pieces = (piece for bound in own for piece in self._grounded(bound))
        return [bound for piece in pieces for bound in self._restate(piece)]

    @property
    def horizon(self) -> int:
        return min(envelope.horizon for envelope, _ in self._parts)

    def _grounded(self, bound: Bound) -> Iterator[Bound]:
        first = bisect_right(self._times, bound.start) - 1
        stop = bisect_left(self._times, bound.end)
        sources = [rests_on(bound.source, bound.port, each) for each in self._grounds[first:stop]]
        if bound.mean or len(set(sources)) == 1:
            # A mean cannot be cut, so it is assumed if any of it is.
            source = max(sources, key=lambda each: each.assumed)
            yield bound if source is bound.source else bound._replace(source=source)
            return
        times = [bound.start, *self._times[first + 1 : stop], bound.end]
        for start, end, source in zip(times, times[1:], sources, strict=False):
            yield bound._replace(start=start, end=end, source=source)
