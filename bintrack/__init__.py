"""Read, write, convert and rescue compact binary GPS files. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = [
    "Area",
    "BintrackError",
    "CheckResult",
    "ConversionError",
    "Document",
    "FileError",
    "FormatError",
    "LimitError",
    "Loss",
    "Mismatch",
    "Network",
    "Outcome",
    "Point",
    "Points",
    "Report",
    "Route",
    "Track",
    "UsageError",
    "__version__",
    "build",
    "check",
    "convert",
    "convert_folder",
    "dump",
    "formats",
    "info",
    "read",
    "specs",
    "unpack",
    "view",
    "write",
]

if TYPE_CHECKING:
    from .catalogue import formats, specs
    from .converting import convert
    from .crosscheck import CheckResult, Mismatch, check
    from .dumping import build, dump
    from .errors import BintrackError, ConversionError, FileError, FormatError, LimitError, UsageError
    from .folders import Outcome, convert_folder
    from .model.document import Area, Document, Network, Route, Track
    from .model.points import Point, Points
    from .page.rendering import view
    from .reading import read
    from .report import Loss, Report
    from .summary import info
    from .unpacking import unpack
    from .writing import write
else:
    # Each name is imported on first use, so that a command pays only for what it needs.
    _MODULES = {
        "catalogue": "formats specs",
        "converting": "convert",
        "crosscheck": "CheckResult Mismatch check",
        "dumping": "build dump",
        "errors": "BintrackError ConversionError FileError FormatError LimitError UsageError",
        "folders": "Outcome convert_folder",
        "model.document": "Area Document Network Route Track",
        "model.points": "Point Points",
        "page.rendering": "view",
        "reading": "read",
        "report": "Loss Report",
        "summary": "info",
        "unpacking": "unpack",
        "writing": "write",
    }

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
