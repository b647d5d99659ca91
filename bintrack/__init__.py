"""Read, write, convert and rescue compact binary GPS files. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"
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
    from .errors import BintrackError, ConversionError, FileError, FormatError, LimitError, UsageError
    from .model.document import Area, Document, Network, Route, Track
    from .model.points import Point, Points
    from .operations.check import CheckResult, Mismatch, check
    from .operations.convert import convert
    from .operations.dump import build, dump
    from .operations.folder import Outcome, convert_folder
    from .operations.formats import formats, specs
    from .operations.info import info
    from .operations.read import read
    from .operations.unpack import unpack
    from .operations.write import write
    from .page.rendering import view
    from .report import Loss, Report
else:
    # Each name is imported on first use, so that a command pays only for what it needs.
    _MODULES = {
        "operations.formats": "formats specs",
        "operations.convert": "convert",
        "operations.check": "CheckResult Mismatch check",
        "operations.dump": "build dump",
        "errors": "BintrackError ConversionError FileError FormatError LimitError UsageError",
        "operations.folder": "Outcome convert_folder",
        "model.document": "Area Document Network Route Track",
        "model.points": "Point Points",
        "page.rendering": "view",
        "operations.read": "read",
        "report": "Loss Report",
        "operations.info": "info",
        "operations.unpack": "unpack",
        "operations.write": "write",
    }

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
