"""Messages and progress bars. Data goes to standard output, and all of this to standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .. import progress
from ..errors import one_line
from ..report import Report

BAR_WIDTH, REDRAW_S, PATIENCE_S = 30, 0.1, 0.5


def tell(message: str) -> None:
    # After a hang-up there is no terminal left to tell.
    with suppress(OSError):
        print(Bar.erased() + one_line(message), file=sys.stderr)


def tell_report(report: Report, source: str = "") -> None:
    for line in report.lines():
        tell(f"{source}: {line}" if source else line)


def print_data(text: str) -> None:
    """As UTF-8, whatever the locale."""
    sys.stdout.buffer.write(text.encode("utf-8", "backslashreplace"))
    sys.stdout.buffer.flush()


class Bar:
    is_on_screen = False

    @classmethod
    def erased(cls) -> str:
        """What clears the line for other text."""
        was_on_screen, cls.is_on_screen = cls.is_on_screen, False
        return "\r\x1b[K" * was_on_screen

    def __init__(self, delay_s: float) -> None:
        self.next_draw, self.is_drawn = time.monotonic() + delay_s, False

    def draw(self, label: str, done: int, total: int) -> None:
        if sys.stderr.isatty() and total and (time.monotonic() >= self.next_draw or (self.is_drawn and done == total)):
            filled = BAR_WIDTH * done // total
            sys.stderr.write(f"\r{label} [{'#' * filled:-<{BAR_WIDTH}}] {100 * done // total:3}%\x1b[K")
            sys.stderr.flush()
            Bar.is_on_screen = True
            self.next_draw, self.is_drawn = time.monotonic() + REDRAW_S, True

    def count_files(self, done: int, total: int) -> None:
        self.draw(f"{done}/{total} files", done, total)


@contextmanager
def progress_bar(*, by_file: bool = False) -> Iterator[Bar]:
    """A bar on a terminal, erased at the end. Within one file, it appears only if the work lasts."""
    bar = Bar(0 if by_file else PATIENCE_S)
    token = progress.current.set(progress.Meter(bar.draw) if sys.stderr.isatty() and not by_file else None)
    try:
        yield bar
    finally:
        progress.current.reset(token)
        with suppress(OSError):
            sys.stderr.write(Bar.erased())
