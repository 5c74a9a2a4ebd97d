# SPDX-License-Identifier: GPL-2.0
"""The outputs of the -24-USB models that can run a fan at part of its power."""

from .options import Options
from .outputs import Outputs
from .records import need

FULL_POWER = 255
LONGEST_PERIOD = 0xFFFF
USUAL_PERIOD = 3125     # 3000 turns a minute, with two ticks a turn


class Fans:
    def __init__(self, options: Options, outputs: Outputs, fitted: bool) -> None:
        self._options, self._outputs = options, outputs
        self._numbers = outputs.header[:options.fan_count if fitted else 0]
        self.periods = dict.fromkeys(self._numbers, USUAL_PERIOD)   # at full power; 0 if stalled
        self._chosen: dict[int, int] = {}   # by FE C0, for as long as it counts

    def reset(self) -> None:
        self._chosen.clear()

    def powers(self) -> dict[int, int]:
        return {number: (self._chosen.get(number) or FULL_POWER) * self._outputs.state[number]
                for number in self._numbers}

    def set_power(self, number: int, power: int) -> None:
        self._chosen[need("fan", number, 1, len(self._numbers))] = power
        self._outputs.set({number: power > 0})

    def switch(self, number: int, on: bool) -> None:
        """FE 56 or FE 57, on any output."""
        if self._options.fan_switch == "full":
            self._chosen.pop(number, None)
        if not (self._options.fan_switch == "ignored" and number in self._chosen):
            self._outputs.set({number: on})

    def period(self, number: int) -> int:
        power = self.powers()[need("fan", number, 1, len(self._numbers))]
        if not (power and self.periods[number]):
            return self._options.stopped_fan_period
        return min(self.periods[number] * FULL_POWER // power, LONGEST_PERIOD)
