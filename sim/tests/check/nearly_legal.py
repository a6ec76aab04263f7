"""Seeded traffic that lives at the datasheets' limits: most of it just legal, some just not."""

from random import Random
from typing import NamedTuple

from ledmodels import MS, NS, US, Change, Wave


class Case(NamedTuple):
    first: dict[str, int]
    """The levels with which the trace starts."""
    wave: Wave
    resolution: int
    """The sample period of its capture, or 0 for exact times."""

    def captured(self):
        """What an analyser shows, or None if it loses a pulse, which no rule could then see."""
        step = self.resolution or 1
        changes = tuple(c._replace(t=-(-c.t // step) * step) for c in self.wave.changes)
        if len({(t, pin) for t, pin, _ in changes}) < len(changes):
            return None
        return Wave(changes, -(-self.wave.duration // step) * step)


class Dice(Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.slips = self.choice((0, 0, 0.01, 0.03, 0.1))
        """The share of times that fall outside their limits."""
        self.tight = self.choice((0.05, 0.5, 0.9))
        """The share of the others that lie at a limit, or just inside."""

    def chance(self, share):
        return self.random() < share

    def up_to(self, most):
        """From a picosecond, with every order of magnitude as likely."""
        return round(most ** self.random())

    def time(self, least, most=None):
        """A time for a limit with these ends, or with only a lower one."""
        if self.chance(self.slips):
            if most and self.chance(0.5):
                return most + self.choice((self.up_to(most), self.randrange(1, 6 * most)))
            return self.choice((least - self.up_to(least), self.up_to(least), 0))
        span = (most or 4 * least) - least
        if not self.chance(self.tight):
            return least + self.randrange(span)
        inside = self.choice((0, self.up_to(span)))
        return most - inside if most and self.chance(0.5) else least + inside

    def pulse(self, port, longest):
        """Low, at any moment."""
        return Wave.hold(self.up_to(longest), **{port: 0}) + Wave.hold(**{port: 1})

    def case(self, idle, wave, resets, resolutions):
        """Adds resets, and cuts either end, mostly at an edge or near one."""

        def moment():
            if self.chance(0.4):
                return self.randint(1, wave.duration)
            edge = self.choice(wave.changes).t
            return max(edge + self.choice((-1, 0, 1, 1)) * self.up_to(wave.duration // 8 + 1), 1)

        for port in resets:
            if self.chance(0.25):
                wave |= Wave.hold(moment()) + self.pulse(port, 10 * US)
        if self.chance(0.3):
            wave = wave.cut(min(moment(), wave.duration))
        start = moment() if wave.changes and self.chance(0.2) else 0
        start *= start < wave.duration
        levels = idle | dict.fromkeys(resets, 1)
        last = {(t - start, pin): level for t, pin, level in wave.changes}
        first, changes = dict(levels), []
        for (t, pin), level in sorted(last.items()):
            if t <= 0:
                first[pin] = level
            elif level != levels.get(pin, 0):
                changes.append(Change(t, pin, level))
            levels[pin] = level
        # Power-on reset is no pin, so no analyser captures it.
        sampled = self.chance(0.3) and all(change.signal != "rst_ni" for change in changes)
        resolution = self.choice(resolutions) if sampled else 0
        return Case(first, Wave(tuple(changes), wave.duration - start), resolution)


def pulse_count(dice, port, level_max, timeout, commands, wakes_first):
    def level(value, least, most=None):
        return Wave.hold(dice.time(least, most), **{port: value})

    def burst(edges):
        gaps = (level(1, 50 * NS, level_max) + level(0, 300 * NS, level_max) for _ in range(edges))
        return level(0, 300 * NS, level_max) + Wave.join(gaps) + level(1, timeout)

    wave, awake = Wave.hold(timeout), False
    for _ in range(dice.randint(1, 3)):
        if wakes_first and not awake:
            wave += level(1, 50 * NS, timeout)
        for edges in commands():
            wave += burst(edges - 1)
        awake = dice.chance(0.7)
        if not awake:
            wave += level(0, timeout)
    return dice.case({port: 0}, wave, ["rst_ni"], (10 * NS, 42 * NS, 250 * NS, US, 10 * US))


def sth4156(dice, chip):
    def commands():
        address, data = dice.randint(17, 21), dice.randint(1, 4)
        return dice.choice(((address, data), (address, data), (data,), (address,), (16,)))

    return pulse_count(dice, "en_set_i", 75 * US, 500 * US, commands, wakes_first=False)


def ap3156(dice, chip):
    def commands():
        write = dice.randint(8, 21), dice.randint(1, 3)
        return dice.choice((write, write, write, write, write[:1], write[1:], (33,), (34,)))

    return pulse_count(dice, "sdi_i", 50 * US, 256 * US, commands, wakes_first=True)


def at(t, **levels):
    return Wave.hold(max(t, 0)) + Wave.hold(**levels)


def sm8133b(dice, chip):
    idle_high = dice.randrange(2)
    wave, t = Wave(), 0
    for _ in range(dice.randint(1, 3)):
        opened = t + dice.time(1000 * NS)
        wave |= at(opened, en_i=1)
        if dice.chance(0.4):
            # Another chip's clock, up to the very edge of the frame.
            other = opened - dice.choice((dice.up_to(900 * NS), dice.randrange(900 * NS)))
            wave |= at(other - dice.up_to(100 * NS), sck_i=0) | at(other, sck_i=1)
        rise = opened + dice.time(1000 * NS)
        wave |= at(max(rise - dice.time(800 * NS), opened), sck_i=0)
        word = f"{dice.randrange(0x10, 0x70):08b}" * 2
        for bit in word[: dice.choice((8, 8, 8, 9, 16)) - dice.chance(dice.slips)]:
            last, high = rise, dice.time(800 * NS)
            rise += max(dice.time(2000 * NS), high + dice.time(800 * NS))
            wave |= at(last - dice.time(600 * NS, 1300 * NS), sda_i=int(bit))
            wave |= at(last, sck_i=1) | at(last + high, sck_i=0)
            if dice.chance(0.3):
                wave |= at(last + dice.time(600 * NS, 650 * NS), sda_i=1 - int(bit))
        t = last + dice.time(800 * NS)
        wave |= at(t, en_i=0) | at(t + dice.up_to(US), sck_i=idle_high)
    idle = {"en_i": 0, "sck_i": idle_high, "sda_i": 0}
    resolutions = (10 * NS, 42 * NS, 250 * NS, US)
    return dice.case(idle, wave + Wave.hold(US), ["resetb_i", "rst_ni"], resolutions)


def stp16cpc26(dice, chip):
    wave, rise = Wave(), 100 * NS
    for _ in range(dice.randint(1, 2)):
        for _ in range(dice.choice((16, 16, 12, 1, 20))):
            last, high = rise, dice.time(20 * NS)
            rise += max(dice.time(33_300), high + dice.up_to(20 * NS))
            change = dice.choice((last + dice.time(5 * NS), rise - dice.time(5 * NS)))
            wave |= at(last, sclk_i=1) | at(last + high, sclk_i=0)
            wave |= at(change, sdi_i=dice.randrange(2))
        opened = dice.choice((last + dice.time(5 * NS), last - dice.time(5 * NS)))
        closed = max(opened + dice.time(20 * NS), last + dice.time(5 * NS))
        wave |= at(opened, le_i=1, oe_ni=0) | at(closed, le_i=0)
        rise = max(rise, closed + dice.time(5 * NS))
    idle = {"sclk_i": 0, "sdi_i": 0, "le_i": 0, "oe_ni": 1}
    return dice.case(idle, wave + Wave.hold(200 * NS), ["rst_ni"], (2 * NS, 4 * NS, 10 * NS))


def ktd3156(dice, chip):
    glitch = chip["t_glitch_ns"] * NS

    def steady():
        period = max(dice.time(33_333_333, 10 * MS), US)
        least = period // 25 if period <= 50 * US else glitch
        high = min(dice.time(least, max(period - glitch, least + 1)), period)
        pulse = Wave.hold(high, pwm_i=1) + Wave.hold(period - high, pwm_i=0)
        return pulse * dice.randint(1, 3)

    def around(*times):
        return dice.choice(times) + dice.choice((-1, 0, 1)) * dice.up_to(MS)

    def held():
        return Wave.hold(around(10 * MS, 11 * MS, 12 * MS), pwm_i=1)

    def dip():
        return Wave.hold(dice.choice((around(10 * MS), dice.up_to(10 * MS))), pwm_i=0)

    def off():
        return Wave.hold(dice.time(20 * MS), pwm_i=0)

    def open_string():
        lit = Wave.hold(MS, pwm_i=1)
        return lit + Wave.hold(MS, ovp_i=1, sink_low_i=4) + Wave.hold(10 * MS, ovp_i=0)

    def noise():
        level = dice.randrange(2)
        widths = [dice.choice((dice.up_to(glitch), dice.randrange(glitch))) for _ in range(5)]
        levels = (Wave.hold(w, pwm_i=(level + n) % 2) for n, w in enumerate(widths))
        return Wave.join(list(levels)[: dice.choice((1, 1, 1, 2, 3, 5))])

    pieces = dice.choices((steady, held, dip, off, noise), (6, 2, 1, 2, 2), k=dice.randint(1, 4))
    # No rule sees a comparator, so nothing may cut into the fault: it comes first, or not at all.
    wave = Wave.hold(20 * MS) + Wave.join(piece() for piece in pieces)
    case = dice.case({"pwm_i": 0}, wave, ["rst_ni"], (10 * NS, 42 * NS, US, 100 * US))
    if case.first["rst_ni"] and dice.chance(0.4):
        resumed = Wave.hold(pwm_i=case.first["pwm_i"]) + case.wave
        return Case({"pwm_i": 0}, Wave.hold(MS) + open_string() + resumed, case.resolution)
    return case


TRAFFIC = {make.__name__: make for make in (sth4156, ap3156, sm8133b, stp16cpc26, ktd3156)}
