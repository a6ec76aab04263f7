"""cocotb tests of the ways to give a pin, on gpio_pins.sv. test_makefile.py runs them."""

import warnings

import cocotb
from cocotb.triggers import ReadOnly, Timer
from cocotb.types import LogicArray
from cocotbext_cases import refusal, two_states_only

from cocotbext.led import ChangeMonitor, HostDriver, RuleBroken, VirtualChip, WaveDriver
from cocotbext.led.binding import bind, find_pins
from cocotbext.led.vectors import bit_of
from ledmodels import US, InputError, Wave, find_chip

SERIAL = {"clk": "ui_in[0]", "sdi": "ui_in[1]", "le": "ui_in[2]"}


def lit(chip):
    return [n for n, ma in enumerate(chip.currents_ma) if ma]


async def settled(handle):
    await Timer(1, "us")
    return str(handle.value)


async def follows(dut, source, bus, low, high):
    """A chip on `source` is dark while `bus` is `low`, and lit once it is `high`."""
    bus.value = low
    await Timer(1, "us")
    chip = VirtualChip("sth4156", dut, en_set=source)
    await Timer(1, "ms")
    assert not lit(chip), source
    bus.value = high
    await Timer(1, "ms")
    assert chip.currents_ma == [20] * 6, source
    chip.finish()


@cocotb.test()
async def a_host_drives_bits_of_a_bus_that_nobody_has_written(dut):
    HostDriver("stp16cpc26", dut, **SERIAL, oe_n="ui_in[3]")
    assert (await settled(dut.uo_out))[4:] == "1000"


@cocotb.test()
async def a_chip_watches_the_very_bit_that_is_named(dut):
    for bus, mask, sources in (
        (dut.ui_in, 1 << 0, ["uo_out[0]", "UO_OUT [0]", bit_of(dut.uo_out, 0), "!busy", "!BUSY"]),
        (dut.ui_in, 1 << 1, ["led_pwm.pad[1]", "LED_PWM.Pad[1]", bit_of(dut.led_pwm.pad, 1)]),
        (dut.ui_in, 1 << 2, ["bank.inner", "gpio_pins.bank.inner", "inner", dut.bank.inner]),
        (dut.ui_in, 1 << 6, ["lane[1].cell_u.pad[0]", bit_of(dut.lane[1].cell_u.pad, 0)]),
        (dut.rising, 0b1000, ["rising[0]", bit_of(dut.rising, 0)]),
        (dut.offset, 0b0010, ["offset[9]", bit_of(dut.offset, 9)]),
        (dut.wide, 1 << 66, ["wide[66]"]),
        (dut.narrow, 1, ["narrow", "narrow[0]", dut.narrow]),
        (dut.words[1], 1, ["words[1]", dut.words[1]]),
        (dut.EN_SET, 1, ["en_set", "EN/SET", dut.EN_SET]),
    ):
        others = (1 << len(bus)) - 1 - mask
        for source in sources:
            await follows(dut, source, bus, others, mask)
    await follows(dut, "!uo_out[5]", dut.ui_in, 0b0010_0000, 0b1101_1111)


@cocotb.test()
async def a_host_drives_the_very_bit_that_is_named(dut):
    for source, bus, wanted in (
        ("ui_in[6]", dut.ui_in, "01000000"),
        (bit_of(dut.ui_in, 1), dut.ui_in, "00000010"),
        ("RISING[0]", dut.rising, "1000"),
        ("offset[9]", dut.offset, "0010"),
        ("wide[66]", dut.wide, f"{1 << 66:070b}"),
        ("narrow[0]", dut.narrow, "1"),
        ("words[1]", dut.words[1], "1"),
    ):
        bus.value = 0
        await HostDriver("ktd3156", dut, pwm=source).send(Wave.hold(US, pwm_i=1))
        assert str(bus.value) == wanted, source
    dut.ui_in.value = 0
    host = HostDriver("ktd3156", dut, pwm="!ui_in[7]")
    assert await settled(dut.ui_in) == "10000000"
    await host.send(Wave.hold(US, pwm_i=True))
    assert str(dut.ui_in.value) == "00000000"


@cocotb.test()
@cocotb.parametrize(ground=[0, "0", False])
async def a_grounded_oe_needs_no_signal(dut, ground):
    dut.ui_in.value = 0
    host = HostDriver("stp16cpc26", dut, pins=SERIAL | {"OE_N": ground})
    chip = VirtualChip(
        "stp16cpc26", dut, CLK="!busy", sdi="uo_out[1]", le=bit_of(dut.uo_out, 2), oe_n=ground
    )
    await host.write(0x8421)
    assert lit(chip) == [0, 5, 10, 15]
    await host.off()
    assert not lit(chip)


@cocotb.test()
@cocotb.parametrize(high=[1, "1", True])
async def a_chip_may_have_every_pin_tied(dut, high):
    chip = VirtualChip("sth4156", dut, pins={"EN/SET": high})
    await Timer(1, "ms")
    assert chip.currents_ma == [20] * 6


@cocotb.test()
async def a_command_that_needs_a_tied_pin_is_refused_and_forgotten(dut):
    host = HostDriver("stp16cpc26", dut, **SERIAL, oe_n=0)
    chip = VirtualChip("stp16cpc26", dut, **SERIAL, oe_n=0)
    await host.set_current(20, [3])
    await host.enable()
    for command in (lambda: host.enable(False), lambda: host.dim(0.5)):
        try:
            await command()
        except InputError as error:
            assert "oe_n pin is tied to 0" in str(error)
        else:
            raise AssertionError("nothing was refused")
    await host.set_current(20, [4])
    assert lit(chip) == [3, 4]


@cocotb.test()
async def writes_to_one_bus_in_one_instant_are_all_kept(dut):
    dut.ui_in.value = 0b1000_0000
    serial = HostDriver("stp16cpc26", dut, **SERIAL, oe_n="ui_in[3]")
    pwm = HostDriver("ktd3156", dut, pwm="ui_in[4]")
    assert await settled(dut.ui_in) == "10001000"
    bit_of(dut.ui_in, 5).value = 1
    cocotb.start_soon(serial.send(Wave.hold(US, sclk_i=1, sdi_i=1, oe_ni=0)))
    cocotb.start_soon(pwm.send(Wave.hold(US, pwm_i=1)))
    await ReadOnly()
    assert str(dut.uo_out.value) == "10110011"
    await Timer(2, "us")
    serial.reset()
    bit_of(dut.ui_in, 7).value = 0
    assert await settled(dut.ui_in) == "00111000"


@cocotb.test(skip=two_states_only)
async def x_counts_only_on_the_pins_own_bit_of(dut):
    await follows(dut, "uo_out[1]", dut.ui_in, LogicArray("XZXZXZ0X"), LogicArray("ZXZXZX1Z"))
    await HostDriver("ktd3156", dut, pwm="ui_in[1]").send(Wave.hold(US, pwm_i=0))
    assert str(dut.ui_in.value) == "ZXZXZX0Z"
    chip = VirtualChip("sth4156", dut, en_set="!uo_out[2]")
    await Timer(1, "us")
    assert "en_set: X or Z throughout" in refusal(chip.finish, RuleBroken)


@cocotb.test()
async def two_pins_may_watch_one_signal_but_not_drive_it(dut):
    dut.ui_in.value = 0
    host = HostDriver("stp16cpc26", dut, **SERIAL, oe_n=0)
    chip = VirtualChip("stp16cpc26", dut, **SERIAL, oe_n="!ui_in[2]")
    await host.shift("1")
    await host.send(Wave.hold(US, le_i=1))
    assert lit(chip) == [0]
    await host.send(Wave.hold(US, le_i=0))
    assert not lit(chip)
    for same in ("!UI_IN[2]", bit_of(dut.ui_in, 2)):
        text = refusal(lambda same=same: HostDriver("stp16cpc26", dut, **SERIAL, oe_n=same))
        assert "le and oe_n pins would both drive gpio_pins.ui_in[2]" in text


@cocotb.test()
async def the_search_takes_any_case_and_only_signals(dut):
    def found(chip, prefix=None, **pins):
        return find_pins(find_chip(chip)(), dut, prefix, pins, to_drive=False)

    assert found("sth4156") == {"en_set_i": "EN_SET"}
    assert found("ktd3156", "led") == found("ktd3156", "LED") == {"pwm_i": "led_pwm_i"}
    for name in ("twin", "TWIN"):
        assert found("ktd3156", pwm=name) == {"pwm_i": name}
    assert "AP_SDI, gpio_pins.Ap_Sdi" in refusal(lambda: found("ap3156", "ap"))
    assert "no signal for the STP16CPC26's clk pin" in refusal(lambda: found("stp16cpc26"))
    assert "such as 'duty_pwm_o[0]', with pwm=" in refusal(lambda: found("ktd3156", "duty"))
    assert "use connect()" in refusal(lambda: found("ktd3156", pwm="!busy"))


@cocotb.test()
@cocotb.parametrize(kind=[VirtualChip, HostDriver])
async def a_wrong_pin_is_refused_with_the_reason(dut, kind):
    for source, reason in (
        ("uo_out", "uo_out[7:0] is a bus; name one bit of it, such as 'uo_out[0]'"),
        (dut.offset, "offset[11:8] is a bus; name one bit of it, such as 'offset[8]'"),
        ("!words", "is a bus"),
        ("uo_out[8]", "uo_out[7:0] has no bit 8"),
        ("uo_out[-1]", "has no bit -1"),
        ("offset[0]", "offset[11:8] has no bit 0"),
        ("busy[1]", "is a single bit"),
        ("bank[0]", "is not a bus"),
        ("lane[2].cell_u.pad[0]", "no [2] of gpio_pins.lane"),
        ("uo_out[1:0]", "uo_out[1:0] is a range"),
        ("bussy", "uo_out[7:0]"),
        ("bank.outer", "no signal is named 'bank.outer'"),
        ("", "no signal is named ''"),
        ("Twin", "pick one of gpio_pins.TWIN, gpio_pins.twin"),
        ("pad[0]", "more than one signal is named 'pad[0]'"),
        (dut.bank, "bank is a scope"),
        ("volts", "not made of logic bits"),
        ("level", "LEVEL is a parameter"),
        (dut.busy.value, "without .value"),
        (2, "not 2"),
        (0.0, "not 0.0"),
        (None, "not None"),
    ):
        text = refusal(lambda source=source: kind("ktd3156", dut, pwm=source))
        assert text.startswith("the KTD3156's pwm pin: ") and reason in text, text
    assert "given twice" in refusal(lambda: kind("ktd3156", dut, pins={"PWM": 0}, pwm=1))
    assert "pin 'pmw'; choose from: pwm" in refusal(lambda: kind("ktd3156", dut, pmw=0))


@cocotb.test()
async def a_killed_monitor_and_driver_stop(dut):
    dut.twin.value = 0
    bus, seen = bind(dut, ["twin"]), []
    monitor, driver = ChangeMonitor(bus, seen.append), WaveDriver(bus)
    driver.append(Wave.hold(2 * US, twin=0) + Wave.hold(twin=1))
    await Timer(1, "us")
    monitor.kill()
    driver.kill()
    await Timer(2, "us")
    assert dut.twin.value == 0
    dut.twin.value = 1
    await Timer(1, "us")
    assert [change.value for change in seen] == [0]


@cocotb.test()
async def a_bench_keeps_its_own_warnings(dut):
    """test_makefile.py looks for this in the log."""
    chip = VirtualChip("sth4156", dut, en_set=0)
    chip.finish()
    warnings.warn("the bench's own warning", DeprecationWarning, stacklevel=1)
    assert not chip.violations
