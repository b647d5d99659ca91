"""Keep the conformance set: write a new vector's JSON, and the checksums of the whole set."""

import argparse
import hashlib
import json
from math import isfinite
from pathlib import Path
from typing import Any

from bintrack.errors import FormatError
from bintrack.records.parsing import parse, reader_class
from bintrack.records.tree import type_name

from .kaitai import ROOT, Spec, load_specs, types_of
from .layouts import class_name

FOLDER = ROOT / "tests" / "vectors"
TYPES = {class_name(name, kind): declared for name, spec in load_specs().items() for kind, declared in types_of(spec)}


def values_of(spec: str, data: bytes) -> Any:
    """Every field and instance as the plain generated reader gives it, spelled as tests/vectors/README.md says."""
    return _spelled(reader_class(spec).from_bytes(data))


def _spelled(value: Any, *, is_wide: bool = False) -> Any:
    if isinstance(value, list):
        return list(map(_spelled, value))
    if isinstance(value, bytes):
        return {"$bytes": value.hex()}
    if isinstance(value, str):
        raw = value.encode("utf-8", "surrogateescape")
        return value if raw.decode(errors="replace") == value else {"$text": raw.hex()}
    if isinstance(value, float):
        return value if isfinite(value) else {"$float": json.dumps(value)}
    if isinstance(value, bool) or value is None:
        return value
    if isinstance(value, int):
        return {"$int64": str(value)} if is_wide else int(value)
    declared: Spec = TYPES[type_name(value)]
    fields = {field["id"]: field for field in declared.get("seq", [])} | declared.get("instances", {})
    wide = {name for name, field in fields.items() if field.get("type") in ("s8", "u8")}
    return {
        name: _spelled(getattr(value, name, None), is_wide=name in wide or field.get("value") in wide)
        for name, field in fields.items()
    }


def describe(path: Path, spec: str, description: str) -> None:
    data, made_from = path.read_bytes(), "literal bytes" if path.with_suffix(".hex").exists() else "writer"
    vector: dict[str, Any] = {"file": path.name, "spec": spec, "description": description, "made_from": made_from}
    try:
        parse(spec, data)
        vector["values"] = values_of(spec, data)
    except FormatError as error:
        vector["error"] = {"path": error.path, "offset": error.offset}
    path.with_suffix(".json").write_text(json.dumps(vector, indent=1, ensure_ascii=False) + "\n", "utf-8")


def checksums(folder: Path = FOLDER) -> str:
    files = sorted(path.relative_to(folder).as_posix() for path in folder.glob("*/*"))
    return "".join(f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n" for name in files)


def fingerprint(sums: str) -> str:
    return hashlib.sha256(sums.encode()).hexdigest()[:16]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--describe", nargs=3, metavar=("FILE", "SPEC", "DESCRIPTION"), help="write FILE's JSON first")
    if new := parser.parse_args().describe:
        describe(Path(new[0]), new[1], new[2])
    (FOLDER / "SHA256SUMS").write_text(checksums())
    print(
        f"Announce the set in the last row of tests/vectors/README.md, with the fingerprint {fingerprint(checksums())}"
    )


if __name__ == "__main__":
    main()
