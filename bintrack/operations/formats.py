"""The formats and the specs that the package has, as plain data."""

from typing import Any

from ..adapters.base import Format, Keys
from ..adapters.registry import all_formats
from ..errors import UsageError
from ..model.columns import COLUMNS


def formats() -> list[dict[str, Any]]:
    """Each format's names, versions and abilities, as in `bintrack formats --json`."""
    return [
        {
            "name": entry.name,
            "title": entry.title,
            "extensions": list(entry.extensions),
            "read": True,
            "write": entry.can_write,
            "geometry": entry.geometry,
            "datum": entry.datum,
            "default_version": entry.default_version,
            "versions": [_version(entry, version) for version in entry.versions],
        }
        for entry in all_formats()
    ]


def _version(entry: Format, version: str) -> dict[str, Any]:
    holds = entry.holds(version)
    keys = {owner: getattr(holds, owner) for owner in ("file", "line", "segment", "waypoint", "point")}
    return {
        "version": version,
        "write": entry.can_write,
        "checked_against_real_files": entry.versions[version],
        "values": [name for name, column in COLUMNS.items() if name in holds.columns and not column.is_derived],
        "properties": {owner: _listed(kept) for owner, kept in keys.items()},
    }


def _listed(keys: Keys) -> list[str] | str:
    return "any" if keys is None else list(keys)


def specs(name: str | None = None) -> dict[str, str]:
    """The text of the .ksy files by file name: all of them, or one spec and what it imports."""
    from ..records.specs import SPEC_FOLDER, load_spec, spec_names

    names = spec_names()
    if name is not None:
        if (name := name.removesuffix(".ksy")) not in names:
            raise UsageError(f"{name!r} is not a spec; the specs are {', '.join(names)}")
        names = [name, *load_spec(name)["meta"].get("imports", [])]
    return {f"{name}.ksy": (SPEC_FOLDER / f"{name}.ksy").read_text("utf-8") for name in names}
