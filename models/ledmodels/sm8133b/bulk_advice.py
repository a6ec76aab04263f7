"""`Sm8133bAdviser`, with edges taken on arrays. Its own code is woken for each whole frame."""

import numpy as np

from ledmodels.bulk.edges import Count, Edges, Held, changed, united, woven
from ledmodels.bulk.serial_advice import BulkSerialAdviser, Port
from ledmodels.sm8133b.advice import Sm8133bAdviser
from ledmodels.sm8133b.bulk_frames import Receiver
from ledmodels.sm8133b.datasheet import EN, FRAME_BITS, RESETB, SCK, SDA


class BulkAdviser(BulkSerialAdviser, Sm8133bAdviser):
    def feed_edges(self, edges: Edges) -> None:
        clock, data, ends = edges.of(SCK), edges.of(SDA), edges.falls(EN)
        port = Port(self, edges, clock[edges.high(EN, clock)], ends)
        self._feed_frames(port)
        enabled = edges.high(EN, data)
        data_rises = int((enabled & edges.high(SDA, data)).sum())
        self.feed_port(port, data[enabled | ~edges.high(SCK, data)], data_rises)

        lengths = edges.t[ends] - edges.previous(EN, ends).clip(self.start)
        self._longest_enable = int(lengths.max(initial=self._longest_enable))
        unheard = edges.rises(SCK)[~edges.high(EN, edges.rises(SCK))]
        if len(unheard) and not self._clocks_while_low:
            self._first_low_clock = int(edges.t[unheard[0]])
        self._clocks_while_low += len(unheard)

    def _feed_frames(self, port: Port) -> None:
        edges, ends, resets = port.edges, port.ends, port.edges.of(RESETB)
        bits = edges.high(SDA, port.rises)
        receiver = Receiver(self.clocks, self._word, port.rises, bits, ends)
        spare_ones = Count(self._spare_ones, port.rises[bits & (port.earlier >= FRAME_BITS)], ends)
        whole = Held(self._whole, *woven((edges.of(EN), 1), (resets[edges.high(EN, resets)], 0)))

        clocks = port.clocks.before(ends)
        usable = (clocks >= FRAME_BITS) & (whole.before(ends) == 1)
        self._garbled |= bool(clocks[~usable].any())
        # Of the resets between two frames, only the first changes anything.
        places = united(ends[usable], resets[changed(ends[usable].searchsorted(resets), -1)])
        columns = (
            edges.t[places],
            np.isin(places, resets),
            port.clocks.before(places),
            receiver.word_before(places),
            spare_ones.before(places) > 0,
            edges.high(RESETB, places),
        )
        for t, reset, count, word, ones, awake in zip(*(c.tolist() for c in columns), strict=True):
            if reset:
                self._reset(t)
            else:
                self._judge_frame(t, count, word, ones, awake)
        self._word, self._spare_ones = receiver.last_word, bool(spare_ones.last)
        self._whole = bool(whole.last)
