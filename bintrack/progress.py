"""How far one conversion has come. The library only counts; the command line listens and draws."""

from collections.abc import Callable
from contextvars import ContextVar


class Meter:
    def __init__(self, listener: Callable[[str, int, int], None]) -> None:
        self.listener = listener
        self.stage, self.done, self.total = "", 0, 0


current: ContextVar[Meter | None] = ContextVar("meter", default=None)


def begin(stage: str, total: int) -> None:
    if meter := current.get():
        meter.stage, meter.done, meter.total = stage, 0, total


def advance(amount: int) -> None:
    if meter := current.get():
        meter.done = min(meter.done + amount, meter.total)
        meter.listener(meter.stage, meter.done, meter.total)
