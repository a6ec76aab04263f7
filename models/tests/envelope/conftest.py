import pytest

from ledmodels import US, Wave
from ledmodels.envelope import Judge, find_envelope

START = 1000 * US


@pytest.fixture
def allowed():
    """What the envelope allows of one output, so long after the end of a wave."""

    def ask(chip, wave, after, port="led_ua_o", channel=0, **options):
        envelope = find_envelope(chip, **options)
        envelope.begin()
        envelope.feed(wave.at(START))
        t = START + wave.duration + after
        (bound,) = (
            bound
            for bound in envelope.advance(t + 1)
            if bound.port == port and bound.channel in (channel, None) and bound.end > t
        )
        return set(bound.only) if bound.only else (bound.low, bound.high)

    return ask


@pytest.fixture
def breach():
    """The verdict on the ideal chip, with its outputs made late or edited."""

    def judge(chip, wave, late=0, edit=lambda outputs: outputs):
        wave = Wave.hold(START) + wave
        model, judge = chip.model(), Judge(find_envelope(chip))
        model.begin()
        first_state = model.take_outputs()
        model.feed(wave.at(0))
        model.advance(wave.duration)
        outputs = [change._replace(t=change.t + late) for change in model.take_outputs()]
        judge.begin()
        judge.judge(wave.at(0), edit(first_state + outputs), wave.duration)
        assert judge.checks
        return judge.breach

    return judge
