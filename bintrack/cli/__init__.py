"""The command line. Nothing else prints or exits."""

from .commands import main

__all__ = ["main"]
