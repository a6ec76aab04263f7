"""cocotb tests of `cocotbext.led` on bare_pins.sv. test_cocotbext.py runs them."""

import cocotb
from cocotb.simtime import get_sim_time
from cocotb.triggers import Timer, with_timeout
from cocotb.types import Logic

from cocotbext.led import HostDriver, RuleBroken, VirtualChip
from ledmodels import MS, NS, US, InputError, Wave, find_chip

# A current from each datasheet, and what the channels then draw.
CURRENTS = {
    "sth4156": (12.7, [12.7] * 6),
    "ap3156": (23.6, [23.6] * 6),
    "stp16cpc26": (20, [20] * 16),
    "ktd3156": (10.047, [10.047] * 6),
    "sm8133b": (14, [14] * 6 + [0]),
}
# For each chip, traffic that breaks one rule.
BREACHES = {
    "sth4156": ("low_min", "en_set_i", ((1, US), (0, 299 * NS), (1, US))),
    "ap3156": ("high_max", "sdi_i", ((1, MS), (0, US), (1, 51 * US), (0, US), (1, US))),
    "stp16cpc26": ("oe_low", "oe_ni", ((0, 149 * NS), (1, US))),
    "ktd3156": ("period_min", "pwm_i", ((1, 10 * US), (0, 10 * US)) * 3),
    "sm8133b": ("short_frame", "en_i", ((1, 5 * US), (0, US))),
}
two_states_only = cocotb.SIM_NAME == "Verilator"


def levels(port, *steps):
    return Wave.join(Wave.hold(duration, **{port: level}) for level, duration in steps)


async def connect(dut, name, chip=None, **options):
    host = HostDriver(chip or name, dut, name)
    await Timer(1, "us")
    virtual = VirtualChip(chip or name, dut, name, **options)
    await Timer(1, "us")
    return host, virtual


async def together(*commands):
    for task in [cocotb.start_soon(command) for command in commands]:
        await task


def refusal(action, error=InputError):
    try:
        action()
    except error as raised:
        return str(raised)
    raise AssertionError("nothing was refused")


@cocotb.test()
@cocotb.parametrize(name=list(CURRENTS))
async def a_current_is_set_kept_and_turned_off(dut, name):
    host, chip = await connect(dut, name)
    ma, wanted = CURRENTS[name]
    await host.set_current(ma)
    assert all(abs(a - b) < 0.03 for a, b in zip(chip.currents_ma, wanted, strict=True))
    lit = chip.currents_ma
    await Timer(25, "ms")
    assert chip.currents_ma == lit
    await host.off()
    assert not any(chip.currents_ma)
    assert chip.commands
    assert (chip.advice, chip.cannot_tell) == ([], [])


@cocotb.test(expect_error=RuleBroken)
@cocotb.parametrize(name=list(BREACHES))
async def a_broken_rule_fails_the_test(dut, name):
    host, _ = await connect(dut, name)
    _, port, steps = BREACHES[name]
    await host.send(levels(port, *steps))


@cocotb.test()
@cocotb.parametrize(name=list(BREACHES))
async def a_lenient_chip_only_lists_it(dut, name):
    host, chip = await connect(dut, name, strict=False)
    rule, port, steps = BREACHES[name]
    await host.send(levels(port, *steps))
    assert {violation.rule for violation in chip.violations} == {rule}


@cocotb.test()
async def advice_is_there_at_any_time_and_fails_nothing(dut):
    host, chip = await connect(dut, "stp16cpc26")
    await host.shift("10100101")
    await host.latch()
    assert [advice.rule for advice in chip.advice] == ["oe_never_low", "frame_length"]
    await host.enable()
    chip.finish()
    assert [advice.rule for advice in chip.advice] == ["frame_length"]


@cocotb.test()
async def a_test_that_ends_before_the_latch_cannot_tell(dut):
    host, chip = await connect(dut, "sth4156")
    await host.send(host.encoder.wire.pulses(5))
    chip.finish()
    assert [doubt.rule for doubt in chip.cannot_tell] == ["ends_too_soon"]


@cocotb.test(skip=two_states_only)
async def a_floating_oe_is_pulled_up(dut):
    host, chip = await connect(dut, "stp16cpc26")
    await host.set_current(20)
    dut.stp16cpc26_oe_ni.value = Logic("Z")
    await Timer(1, "us")
    assert not any(chip.currents_ma)
    assert [advice.rule for advice in chip.advice] == ["pin_floats"]


@cocotb.test(skip=two_states_only)
async def a_pulled_pin_may_float_until_it_is_first_driven(dut):
    dut.ktd3156_pwm_i.value = Logic("Z")
    driven, left = (VirtualChip("ktd3156", dut, "ktd3156") for _ in range(2))
    await Timer(1, "us")
    left.finish()
    dut.ktd3156_pwm_i.value = Logic("X")
    await Timer(1, "us")
    await HostDriver("ktd3156", dut, "ktd3156").set_duty(0.5)
    assert (driven.advice, [advice.rule for advice in left.advice]) == ([], ["pin_floats"])


CUT_OFF = levels("en_set_i", (1, US), (0, US), (1, US), (0, MS))


@cocotb.test()
async def finish_judges_what_no_edge_has_ended(dut):
    host, chip = await connect(dut, "sth4156")
    await host.send(CUT_OFF)
    assert "mid-frame" in refusal(chip.finish, RuleBroken)


@cocotb.test(expect_error=RuleBroken if cocotb.__version__.startswith("2.0.") else RuntimeError)
async def so_does_the_end_of_the_test(dut):
    """From 2.1 on, cocotb wraps whatever is raised once a test has ended."""
    host, _ = await connect(dut, "sth4156")
    await host.send(CUT_OFF)


@cocotb.test()
async def a_waiter_wakes_when_the_timeout_falls_and_may_then_write(dut):
    host, chip = await connect(dut, "sth4156", find_chip("sth4156")(t_lat_us=400))
    await host.send(Wave.hold(MS, en_set_i=1) + host.encoder.wire.pulses(5))
    last_rise = get_sim_time("ps") - US
    assert await with_timeout(chip.currents_changed(), 1, "ms") == [12.7] * 6
    assert get_sim_time("ps") - last_rise == 400 * US
    dut.sth4156_en_set_i.value = 1
    await Timer(200, "us")
    dut.sth4156_en_set_i.value = 0
    await with_timeout(chip.changed(), 1, "ms")
    assert chip.registers["shutdown"] == 1


@cocotb.test()
async def commands_take_turns_and_fill_the_registers(dut):
    host, chip = await connect(dut, "sm8133b")
    await together(host.write(2, 5), host.write(3, 10), host.write(2, 7))
    assert (chip.registers["a_dimming"], chip.registers["b_dimming"]) == (7, 10)


@cocotb.test()
async def a_chain_is_as_long_as_its_settings_say(dut):
    host, chip = await connect(dut, "stp16cpc26", find_chip("stp16cpc26")(chain=2))
    await host.write(0x8000_0001)
    await host.enable()
    assert [n for n, ma in enumerate(chip.currents_ma) if ma] == [0, 31]


@cocotb.test()
async def a_new_duty_cuts_no_period_short(dut):
    host, chip = await connect(dut, "ktd3156")
    await host.set_duty(0.5)
    await Timer(3, "us")
    await host.set_duty(0.25)
    duties = [command.text.split()[1] for command in chip.commands if "duty" in command.text]
    assert duties == ["50", "25"]


@cocotb.test()
async def a_reset_drops_what_is_under_way(dut):
    host, chip = await connect(dut, "ap3156", strict=False)
    sending = cocotb.start_soon(together(host.write(10, 1), host.write(9, 3)))
    await Timer(275, "us")
    host.reset()
    await with_timeout(sending, 1, "ns")
    await Timer(1, "ms")
    assert chip.registers["shutdown"] == 1
    await host.set_current(10)
    assert chip.currents_ma == [10] * 6


@cocotb.test()
@cocotb.parametrize(name=list(CURRENTS))
async def heat_turns_the_leds_off_until_it_passes(dut, name):
    host, chip = await connect(dut, name)
    await host.set_current(CURRENTS[name][0])
    lit = chip.currents_ma
    chip.inject(temp_c_i=200)
    assert not any(await with_timeout(chip.currents_changed(), 1, "us"))
    chip.inject(temp_c_i=25)
    assert await with_timeout(chip.currents_changed(), 5, "ms") == lit


@cocotb.test()
async def a_chip_listens_to_an_output_before_an_input(dut):
    dut.pwm_i.value = 0
    host = HostDriver("ktd3156", dut, pins={"pwm": "backlight_i"})
    chip = VirtualChip("ktd3156", dut)
    await host.set_duty(1)
    assert chip.currents_ma == [20.094] * 6


@cocotb.test()
async def mistakes_are_named(dut):
    host, chip = await connect(dut, "sth4156")
    assert "sth4156" in refusal(lambda: VirtualChip("sth4165", dut))
    assert "en_set" in refusal(lambda: VirtualChip("sth4156", dut, pins={"en": "pwm_o"}))
    assert "tried led_sdi_o" in refusal(lambda: VirtualChip("ap3156", dut, "led"))
    assert "for the STP16CPC26's clk pin" in refusal(lambda: VirtualChip("stp16cpc26", dut))
    assert "dropout_i" in refusal(lambda: chip.inject(dropout=1))
    assert "encoder.wire" in refusal(lambda: host.wire, AttributeError)


@cocotb.test(skip=two_states_only, expect_error=RuleBroken)
async def x_is_no_level(dut):
    await connect(dut, "sth4156")
    dut.sth4156_en_set_i.value = Logic("X")
    await Timer(1, "us")


@cocotb.test(skip=two_states_only)
async def a_chip_powers_up_once_its_pins_are_driven(dut):
    dut.sth4156_en_set_i.value = dut.ap3156_sdi_i.value = Logic("Z")
    driven, floating = (VirtualChip(name, dut, name) for name in ("sth4156", "ap3156"))
    driven.inject(unused_i=0b100000)
    await Timer(1, "us")
    await HostDriver("sth4156", dut, "sth4156").set_current(20)
    assert driven.currents_ma == [20] * 5 + [0]
    assert "X or Z throughout" in refusal(floating.finish, RuleBroken)
