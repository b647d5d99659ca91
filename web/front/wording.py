"""The library's messages name flags and commands. The page's name its controls."""

import re

from bintrack import BintrackError, Loss

TOO_LARGE = "that is too much for a browser tab, but bintrack's command line can be told to take it"
READABLE = "this page reads AlpineQuest, WebTrack, BinGPX, GPX, KML, GeoJSON and CSV"
# Tried in this order, before the flags that are left are replaced one by one.
PHRASES = {
    r"stopped at offset (\d+) of (.*?) \((?!line).*\)": r"the damage begins at byte \1 of \2",
    r"offset \d+, (?=line)|offset 0: ": "",
    r"^salvaged": "rescued",
    r"raise the limit with --max-size if you trust the file": TOO_LARGE,
    r"`bintrack formats` lists what can be read": READABLE,
    r"--date-order dmy or mdy": "--date-order",
    r"--date-order mdy": "--date-order",
    r"as in --columns (.*)": r"in --columns, as in \1",
    r"(give|name its) --encoding": "choose a --encoding",
    r"--encoding names another": "--encoding chooses another",
}
CONTROLS = {
    "--salvage": "Rescue what is there",
    "--geoid": "Sea-level heights",
    "--format-version": "Version",
    "--simplify": "Simplify",
    "--hide-ends": "Hide the ends",
    "--no-time": "Remove times",
    "--no-elevation": "Remove heights",
    "--bom": "For Excel",
    "--encoding": "Text encoding",
    "--columns": "Table columns",
    "--date-order": "Date order",
    "--rows-as": "Rows are",
}
FLAG = r"(?<!\S)--[a-z][a-z-]*(?![\w.])"


def in_page_words(message: str) -> str:
    """A remedy that the page has no control for is left out."""
    for phrase, replacement in PHRASES.items():
        message = re.sub(phrase, replacement, message)
    message = re.sub(FLAG, lambda flag: f"“{CONTROLS[flag[0]]}”" if flag[0] in CONTROLS else flag[0], message)
    cause, *rest = message.split("; ")
    return "; ".join([cause, *(clause for clause in rest if not re.search(f"{FLAG}|`bintrack", clause))])


def error_text(error: BintrackError) -> str:
    """A field's path and value say nothing to a hiker, while a line of text can be looked at."""
    if "--salvage" in (error.remedy or "") and error.offset is not None and not str(error.path).startswith("line"):
        return in_page_words(f"{error.file} is damaged or cut off near byte {error.offset}; {error.remedy}")
    return in_page_words(str(error))


def loss_text(loss: Loss) -> str:
    return f"the {loss}" if loss.what else str(loss)
