"""Where a salvaged file stops being trustworthy, and what that means for the part before."""

from typing import NamedTuple


class Damage(NamedTuple):
    # Where and why, in words.
    description: str
    # The end of what was kept.
    offset: int
