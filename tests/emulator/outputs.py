# SPDX-License-Identifier: GPL-2.0
"""General-purpose outputs, and the indicators that pairs of them drive."""

from typing import Callable

from .models import Model
from .options import Options
from .records import GpoChange, IndicatorChange, Refused


class Outputs:
    def __init__(self, model: Model, options: Options, features: frozenset[str],
                 now: Callable[[], float]) -> None:
        self.header = model.header if "outputs" in features else range(0)
        first = model.first_led_gpo
        if "led-command" in features and options.gpo_layout != "header-first":
            first = 1
            if options.gpo_layout == "leds-first":
                self.header = range(7, 9)
        self.pairs = [(odd, odd + 1) for odd in range(first, first + 6, 2)] if first else []
        self.state = {number: False for number in sorted({*self.header, *sum(self.pairs, ())})}
        self.history: list[GpoChange] = []
        self.indicator_history: list[IndicatorChange] = []
        self._map = options.led_map.split()
        self._now = now

    def need(self, number: int) -> int:
        if number not in self.state:
            raise Refused("range", f"there is no GPO {number}")
        return number

    def colours(self) -> list[str]:
        return [self._map[self.state[odd] + 2 * self.state[even]] for odd, even in self.pairs]

    def levels_for(self, indicator: int, colour: str) -> dict[int, bool]:
        odd, even = self.pairs[indicator]
        return {odd: bool(self._map.index(colour) & 1), even: bool(self._map.index(colour) & 2)}

    def set(self, levels: dict[int, bool]) -> None:
        before = self.colours()
        for number, on in levels.items():
            if self.state[number] != on:
                self.state[number] = on
                self.history.append(GpoChange(self._now(), number, on))
        for number, colour in enumerate(self.colours()):
            if colour != before[number]:
                self.indicator_history.append(IndicatorChange(self._now(), number, colour))
