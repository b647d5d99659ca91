"""Everything that bintrack raises. Each message is one line: file, place, cause, remedy."""


def one_line(text: str) -> str:
    """Escape what a file name or a file's text could use to break the line or drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


class BintrackError(Exception):
    """The base of all our errors. `offset` counts bytes; `path` is a field path or a line number."""

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        offset: int | None = None,
        path: str | None = None,
        remedy: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.offset = offset
        self.path = path
        self.remedy = remedy

    def __str__(self) -> str:
        place = ", ".join(filter(None, [None if self.offset is None else f"offset {self.offset}", self.path]))
        message = ": ".join(filter(None, [self.file, place, self.cause]))
        return one_line(f"{message}; {self.remedy}" if self.remedy else message)


class FormatError(BintrackError):
    """The input is damaged, or is in no format that we read."""


class LimitError(FormatError):
    """The input is larger or more deeply nested than the limits allow."""


class ConversionError(BintrackError):
    """The target cannot hold a value or anything at all, or `strict` forbids a loss."""


class FileError(BintrackError):
    """A file cannot be opened or written, or exists already."""


class UsageError(BintrackError, ValueError):
    """The caller's mistake, not the input's."""
