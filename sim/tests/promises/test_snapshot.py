"""Today's tree offers all that each release did."""

import pytest

from ledbench.paths import hdl_root

from .snapshot import KINDS, RELEASES, tables

# Their commands need Yosys and a recorded regression.
SLOW_OUTPUTS = {"mutation/CHIP.json", "signoff.json"}
each_release = pytest.mark.parametrize("release", sorted(each.name for each in RELEASES.iterdir()))


def snapshot(release, kind):
    return tables.load(RELEASES / release / f"{kind}.toml")


def breaks(kind, released):
    assert released
    return "\n".join(KINDS[kind].breaks(released, hdl_root()))


@each_release
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "json_fields"])
def test_nothing_released_is_gone_or_changed(release, kind):
    assert not (broken := breaks(kind, snapshot(release, kind))), broken


@each_release
@pytest.mark.parametrize("slow", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_real_output_has_each_released_json_field(release, slow):
    outputs = snapshot(release, "json_fields").items()
    chosen = {name: fields for name, fields in outputs if (name in SLOW_OUTPUTS) == slow}
    assert not (broken := breaks("json_fields", chosen)), broken


def as_if_released(kind, title, name, description):
    """What today would break, had the release had this item so, or (None) not at all."""
    released = snapshot("6ed4f62", kind)
    if kind != "python":
        released = {title: released[title]}
    if description is None:
        del released[title][name]
    else:
        released[title][name] = description
    return breaks(kind, released)


@pytest.mark.parametrize(
    ("kind", "title", "name", "description", "complaint"),
    [
        ("python", "ledmodels", "find_part", "def(name)", "find_part is gone"),
        ("python", "ledmodels", "US", "1000", "US was `1000`"),
        ("python", "ledmodels", "Clock", "class()", "Clock was"),
        ("python", "ledmodels.Host", "on", "def()", "Ap3156Host: on is gone"),
        ("python", "ledmodels.Host", "off", None, "off is new and abstract"),
        ("python", "ledmodels.Model", "violation", "def(text, rule)", "violation was"),
        ("python", "ledmodels.Model", "begin", "def(t=1, levels=None)", "begin was"),
        ("python", "ledmodels.Model", "feed", "...", "feed was"),
        ("python", "ledmodels.Change", "<unpacks to>", "t signal", "<unpacks to> was"),
        ("python", "ledmodels.InputError", "<class>", "is KeyError object", "<class> was"),
        ("python", "cocotbext.led.HostDriver", "off", "def()", "off was"),
        ("commands", "run", "--fast", "takes 0", "--fast is gone"),
        ("commands", "run", "--seed", "takes 1; default 2", "--seed was"),
        ("commands", "rtl", "positional 1", None, "is new and required"),
        ("commands", "rtl", "positional 1", "takes 1", "positional 1 was"),
        ("commands", "check", "--engine", "takes 1; of rtl gates", "--engine was"),
        ("commands", "check", "--engine", "takes 1", "--engine was"),
        ("commands", "regress", "--seed", None, "--seed no longer stands for --seeds"),
        ("environment", "variables", "LEDBENCH_HOME", "", "LEDBENCH_HOME is gone"),
        ("fusesoc", "::ledbench", "sth4156", "sth4156_top", "sth4156 was"),
        ("make", "make soak", "WAVES", "--waves", "WAVES is gone"),
        ("names", "sth4156 settings", "t_lat_us", "250, from 1 to 500", "t_lat_us was"),
        ("rtl", "led_sync ports", "sync_o", "output 2", "sync_o was"),
        ("rtl", "led_pump ports", "restart_i", None, "restart_i is new, and has no default"),
        ("rtl", "led_pump parameters", "STEP_CYCLES", None, "parameters have moved"),
        ("json_fields", "bench.json", "repeats", "string", "repeats was"),
        ("json_fields", "bench.json", "parts.total", "number", "parts.total is gone"),
    ],
)
def test_a_break_is_named(kind, title, name, description, complaint):
    assert complaint in as_if_released(kind, title, name, description)


@pytest.mark.parametrize(
    ("kind", "title", "name", "description"),
    [
        ("python", "ledmodels.Clock", "edge", None),
        ("python", "ledmodels.Model", "begin", "def(t)"),
        ("commands", "run", "--waves", None),
        ("commands", "check", "--engine", "takes 1; of model; required"),
        ("names", "sth4156 settings", "t_lat_us", "250, from 100 to 400"),
        ("rtl", "led_pump ports", "lasted_o", None),
        ("rtl", "led_pump parameters", "TOP_MODE", None),
    ],
)
def test_an_addition_is_no_break(kind, title, name, description):
    assert not as_if_released(kind, title, name, description)
