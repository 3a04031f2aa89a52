"""Uses every name of a typed controller."""

from dataclasses import replace

from controller import BrokenAssumption, Controller, Input, LampValue, ModeValue, Output

dial = Controller()
fast = Input(level=0, mode=ModeValue.fast, key_0=True, key_1=True)
first = Output(shown=7, lamp=LampValue.on, while_=False)
assert dial.step(inputs=fast) == first
for level, line, word in [(2, 12, "smooth"), (-3, 0, "level")]:
    try:
        dial.step(replace(fast, level=level))
    except BrokenAssumption as broken:
        assert broken.line == line and word in broken.text
    else:
        raise AssertionError(level)
assert dial.step(Input(-2, ModeValue.match, False, True)) == Output(5, LampValue.off, True)

dial.reset()
assert dial.step_unchecked(inputs=fast) in {first}
assert [ModeValue.slow.value, ModeValue.match.value, LampValue.on.value] == [0, 2, 1]
assert issubclass(BrokenAssumption, ValueError)
