"""What `check` says of firmware that cannot be run, stops, or breaks a rule."""

import os
import re
import subprocess
import sys

import pytest

from ledbench.firmware import capture

WAKE = "DDRD = 0x10; _delay_us(600); PORTD = 0x10; _delay_us(600);"
FLAGS = ("--mcu=atmega328p", "--cpu-clock=16MHz", "--until=20ms", "--pin=en_set=PD4")


def flat(text):
    return " ".join(text.split())


def converted(elf, *how):
    out = elf.with_suffix(".out")
    subprocess.run(["avr-objcopy", *how, elf, out], check=True)
    return out


@pytest.mark.parametrize(
    ("body", "before", "cause"),
    [
        ("fail();", "void (*volatile f)(); APART void fail() { f(); f(); }", "address 0"),
        ("fail();", 'APART void fail() { asm("jmp 0x4000"); }', "0x4000, where there is no code"),
        ("fail();", 'APART void fail() { asm("jmp 0x3ffffe"); }', "where there is no code"),
        ("fail();", 'APART void fail() { asm(".word 0x0001"); }', "0x0001 is not an instruction"),
        ("fail();", "APART void fail() { *(volatile char*)0xfff0 = 1; }", "beyond the end of RAM"),
        ("fail();", "APART void fail() { if (PINB < 9) fail(); PINC = 0; }", "its stack grew"),
    ],
)
def test_a_crash_is_named_with_its_place(build, check, body, before, cause):
    status, out = check(build(WAKE + body, before))
    assert status == 1
    assert re.search(rf"crashes at \S+ ms in fail\(\).*{cause}", flat(out))
    assert "20 mA on all 6" in out


def test_an_interrupt_with_no_handler(build, check):
    status, out = check(build(WAKE + "TCCR2B = 1; TIMSK2 = 1; sei();"))
    assert status == 1 and "there is no interrupt handler TIMER2_OVF_vect" in flat(out)


@pytest.mark.parametrize(
    ("body", "rule"),
    [("((void (*)())0)();", "firmware_crash"), ("wdt_enable(WDTO_15MS);", "watchdog_reset")],
)
def test_a_fault_of_the_firmware_can_be_ignored(build, check, body, rule):
    assert f"1 {rule} ignored" in check(build(WAKE + body), "--ignore", rule)[1]


def test_a_window_after_the_crash_names_it(build, check):
    status, out = check(build(WAKE + "((void (*)())0)();"), "--from", "10ms")
    assert status == 2 and "nothing to check, as the firmware crashes at" in flat(out)


@pytest.mark.parametrize("name", ["4", "D4", "!A0"])
def test_a_boards_name_for_a_pin_is_explained(build, check, name):
    status, out = check(build(WAKE), pins=f"en_set={name}")
    assert status == 2 and "0-7 are PD0-PD7" in flat(out)


def test_a_watchdog_reset(build, check):
    status, out = check(build(WAKE + "wdt_enable(WDTO_15MS);"))
    assert status == 1 and re.search(r"watchdog resets the MCU at 17\.2\d* ms in main", flat(out))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("sleep_mode();", "sleeps for ever from"),
        ("sei(); sleep_mode();", "sleeps for ever from"),
        ("EIMSK = 1; EICRA = 3; sei(); sleep_mode();", "no interrupt wakes it before the end"),
        ("sleep_cpu();", "sleep is not enabled"),
        ("return 0;", "halts at"),
    ],
)
def test_firmware_may_rest_once_the_pin_is_driven(build, check, body, words):
    status, out = check(build(WAKE + body))
    assert status == 0 and words in flat(out) and "20 mA on all 6" in out


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("DDRD = 0x20; sei();", "its outputs are PD5"),
        ("PORTD = 0x10; PORTD = 0;", "only switches its pull-up"),
        ("sleep_mode();" + WAKE, "sleeps for ever"),
        ("*(volatile char*)0x2000 = 1;" + WAKE, "crashes"),
        ("wdt_enable(WDTO_15MS); _delay_ms(17);" + WAKE, "watchdog resets"),
        ("_delay_ms(21);" + WAKE, "a later --until"),
    ],
)
def test_a_pin_that_is_never_driven(build, check, body, words):
    status, out = check(build(body))
    assert status == 2 and "never drives PD4" in out and words in out


@pytest.mark.parametrize(
    ("mcu", "body", "pin", "words"),
    [
        ("atmega328p", "DDRD = 2; UCSR0B = 8;", "PD1", "USART0's transmitter"),
        ("atmega328p", "DDRC = 0x10; TWCR = 4;", "PC4", "the TWI"),
        ("attiny85", "DDRB = 2; USICR = 0x20;", "PB2", "the USI's two-wire mode"),
        ("attiny85", "DDRB = 2; USICR = 0x14;", "PB1", "USI from timer 0"),
        ("attiny85", "DDRB = 2; TCCR1 = 0x61;", "PB1", "timer 1"),
        ("attiny85", "DDRB = 2; TIMSK = _BV(TOIE1);", "PB1", "timer 1's interrupts"),
        ("atmega32u4", "DDRC = 0x80; TCCR4A = 0x82;", "PC7", "timer 4"),
        ("atmega328p", "DDRB = 2; TCCR0B = 9;", "PB1", "reserved waveform mode"),
        ("atmega328p", "CLKPR = 128; CLKPR = 0; CLKPR = 128; CLKPR = 3;", "PB1", "divider again"),
    ],
)
def test_what_is_not_simulated_is_refused(build, check, mcu, body, pin, words):
    status, out = check(build(body, mcu=mcu), pins=f"en_set={pin}", mcu=mcu)
    assert status == 2 and words in out


def test_what_is_rough_but_off_the_pins_is_assumed(build, check):
    status, out = check(build("UCSR0B = 8; clock_prescale_set(clock_div_2);" + WAKE))
    assert status == 0 and "USART0 takes" in out and "divider to 2" in out


STRETCH = "DDRD = 0x10; _delay_us(600); PORTD = 0x10; _delay_us(5); PORTD = 0; {}; PORTD = 0x10;"
SLOW = """namespace lcd { struct Panel { APART void draw(int) { _delay_us(200); } }; }
    ISR(TIMER0_OVF_vect) { TIMSK0 = 0; _delay_us(200); }
    APART void send() { TCNT0 = 250; TCCR0B = 1; TIMSK0 = 1; sei(); _delay_us(5); }"""


def test_a_violation_names_the_function(build, check):
    status, out = check(build(STRETCH.format("lcd::Panel().draw(PINB)"), SLOW, flags=["-O1"]))
    assert status == 1 and re.search(r"lcd::Panel::draw\(int\), called from main", flat(out))
    assert "interrupt" not in out.partition("Worst margins")[0]


def test_a_violation_names_the_handler_and_what_it_interrupted(build, check):
    _, out = check(build(STRETCH.format("send()"), SLOW))
    assert "handler TIMER0_OVF_vect, which interrupted send(), called from main" in flat(out)


LONG = """ISR(TIMER0_OVF_vect) { TIMSK0 = 0; _delay_us(700); }
    static void interrupt() { TCNT0 = 250; TCCR0B = 1; TIMSK0 = 1; sei(); }
    static void hold() { _delay_us(9); }
    static void flip() { PIND = 0x10; hold(); }"""


@pytest.mark.parametrize("invert", ["", "!"])
@pytest.mark.parametrize(
    ("then", "complaint"),
    [
        ("flip(); flip(); interrupt(); hold(); flip(); flip();", "read one burst as two"),
        ("flip(); interrupt(); hold(); flip();", "shut down, and lose every register"),
        ("flip(); flip(); interrupt(); _delay_us(600); flip(); flip();", None),
    ],
)
def test_a_pulse_stretched_into_a_legal_pause(build, check, invert, then, complaint):
    wake = f"PORTD = {0x10 * bool(invert)}; DDRD = 0x10; _delay_us(600); flip(); _delay_us(600);"
    status, out = check(build(wake + then, LONG), pins=f"en_set={invert}PD4")
    assert status == bool(complaint)
    assert not complaint or f"{complaint}; running: interrupt handler TIMER0_OVF_vect" in flat(out)
    assert not complaint or re.search(r"^  (high|low)_max .* -6\d\d", out, re.MULTILINE)


def test_a_driver_may_live_in_a_handler(build, check):
    handler = """ISR(TIMER0_OVF_vect) {
        TIMSK0 = 0;
        for (int i = 0; i < 2; i++) { PORTD = 0; _delay_us(9); PORTD = 0x10; _delay_us(600); }
    }"""
    assert check(build(WAKE + "TCCR0B = 1; TIMSK0 = 1; sei();", handler))[0] == 0


def test_a_brief_handler_is_not_blamed(build, check):
    before = "ISR(TIMER0_OVF_vect) { TIMSK0 = 0; } APART void wait() { _delay_us(200); }"
    _, out = check(build(STRETCH.format("TCCR0B = 1; TIMSK0 = 1; sei(); wait()"), before))
    assert "wait(), called from main, and only briefly interrupt handler TIMER0_OVF_vect" in flat(
        out
    )


@pytest.mark.parametrize("how", [["--strip-all"], ["-O", "ihex"]])
def test_without_symbols_code_is_named_by_its_address(build, check, how):
    status, out = check(converted(build(STRETCH.format("send()"), SLOW), *how))
    assert status == 1 and "has no symbols" in out
    assert "TIMER0_OVF_vect, which interrupted the code at 0x00" in flat(out)


def test_files_that_cannot_be_run(build, check, tmp_path):
    elf = build(WAKE)
    whole, lines = elf.read_bytes(), converted(elf, "-O", "ihex").read_bytes().splitlines(True)
    for content, cause in (
        (whole[:18] + b"\x28" + whole[19:], "for ARM, and only AVR"),
        (build(WAKE, flags=["-c"]).read_bytes(), "object file"),
        (whole[:200], "truncated"),
        (whole[:4] + b"nonsense" * 9, "damaged"),
        (b"".join(lines[:-1]), "truncated"),
        (lines[0] + b"words\n" + lines[-1], "line 2 is not"),
        (lines[0].replace(b"0C94", b"0C95", 1) + lines[-1], "checksum"),
        (b"".join(lines[1:]), "no code at address 0"),
        (b":020000040800F2\n" + b"".join(lines), "not for an 8-bit AVR"),
        (lines[0] + b":020000021000EC\n" + b"".join(lines), "does not fit this MCU's 32,768"),
    ):
        (tmp_path / "bad").write_bytes(content)
        status, out = check(tmp_path / "bad")
        assert status == 2 and cause in out and out.count("\n") == 1, out


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--mcu=esp32", "unknown MCU 'esp32'; choose from: .*atmega328p"),
        ("--mcu=atmega2560", "built for the atmega328p"),
        ("--pin=en_set=PA0", "no channel is named 'PA0'.*PD4"),
        ("--cpu-clock=16", "such as 16MHz"),
        ("--cpu-clock=fast", "--cpu-clock: cannot read"),
        ("--until=0", "--until"),
        ("--until=1000s", "over the limit of 2,000,000,000 cycles"),
        ("--sample-rate=1MHz", "--sample-rate is for captures"),
    ],
)
def test_a_bad_flag(build, cli, flag, words):
    others = [other for other in FLAGS if other.split("=")[0] != flag.split("=")[0]]
    status, out = cli("check", "sth4156", build(WAKE), *others, flag)
    assert status == 2 and re.search(words, out)


def test_missing_flags_are_asked_for_at_once(build, cli):
    status, out = cli("check", "sth4156", build("", mcu="attiny85"))
    assert status == 2 and "--mcu attiny85 --cpu-clock 16MHz --until 20ms" in out


def test_the_limit_on_edges(build, check, monkeypatch):
    monkeypatch.setattr(capture, "MAX_EDGES", 1000)
    status, out = check(build("DDRD = 0x10; for (;;) PIND = 0x10;"))
    assert status == 2 and "limit of 1,000 edges" in out and "shorter --until" in out


def test_an_elf_file_cannot_name_a_file_to_write(build, check, tmp_path):
    target = tmp_path.parent / "fw.vcd"
    vcd_file, vcd_trace = 12, 14
    section = f"""struct R {{ char tag, size, name[128], tag2, size2, mask; int at; char pin[32]; }}
        request __attribute__((used, section(".mmcu"))) =
        {{{vcd_file}, char(128), "{target}", {vcd_trace}, 35, 16, 0x2b, "pin"}};"""
    status, _ = check(build(WAKE, section, flags=["-Wl,--section-start=.mmcu=0x910000"]))
    assert status == 0 and not target.exists()


@pytest.fixture
def capture_file(pytestconfig):
    return pytestconfig.rootpath / "examples/captures/stretched_high.csv"


def test_firmware_flags_on_a_capture(cli, capture_file):
    status, out = cli("check", "sth4156", capture_file, "--mcu=atmega328p")
    assert status == 2 and "--mcu is for firmware" in out


def test_a_capture_needs_no_compiler_and_loads_no_firmware_code(capture_file):
    code = "import sys; from ledbench.cli import main; print(main(), *sys.modules)"
    command = [sys.executable, "-c", code, "check", "sth4156", capture_file]
    done = subprocess.run(command, env={**os.environ, "PATH": ""}, capture_output=True, text=True)
    status, *modules = done.stdout.splitlines()[-1].split()
    assert status == "1" and not {"ledbench.firmware", "elftools"} & set(modules)


@pytest.mark.parametrize("cxx", ["false", "no-such-compiler"])
def test_without_simavr_it_says_how_to_get_it(cli, tmp_path, monkeypatch, cxx):
    monkeypatch.setenv("CXX", cxx)
    (tmp_path / "nop.hex").write_text(":020000000000FE\n:00000001FF\n")
    status, out = cli("check", "sth4156", tmp_path / "nop.hex", *FLAGS)
    assert status == 2 and "apt-get install simavr libsimavr-dev" in out
    assert re.search("simavr .* MISSING: .*apt-get install simavr", cli("doctor")[1])


def test_doctor_finds_simavr(toolchain, cli):
    assert re.search(r"simavr +check of firmware +simavr \d", cli("doctor")[1])
