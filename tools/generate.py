"""Write generated/ and docs/reference/ from ksy/, or check that they are current."""

import argparse
import sys
from pathlib import Path

from .kaitai import ROOT, load_specs, write_files
from .layouts import layouts_module
from .readers import reader_modules
from .reference import reference_pages

FOLDERS = ("generated", "docs/reference")


def expected_files(root: Path) -> dict[str, str]:
    specs = load_specs(root)
    code = {**reader_modules(specs), "layouts.py": layouts_module(specs)}
    made = zip(FOLDERS, (code, reference_pages(specs)), strict=True)
    return {f"{folder}/{name}": text for folder, files in made for name, text in files.items()}


def present_files(root: Path) -> set[str]:
    paths = (path for folder in FOLDERS for path in (root / folder).rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix() for path in paths if "__pycache__" not in path.parts}


def differences(root: Path, expected: dict[str, str]) -> list[str]:
    present = present_files(root)
    stale = (name for name in present & expected.keys() if (root / name).read_bytes() != expected[name].encode())
    return [
        *(f"stale: {name}" for name in sorted(stale)),
        *(f"missing: {name}" for name in sorted(expected.keys() - present)),
        *(f"extra: {name}" for name in sorted(present - expected.keys())),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing; fail on any difference")
    parser.add_argument("--root", type=Path, default=ROOT, help="the checkout to work on")
    arguments = parser.parse_args()
    expected = expected_files(arguments.root)
    if not arguments.check:
        for name in present_files(arguments.root) - expected.keys():
            (arguments.root / name).unlink()
        write_files(arguments.root, expected)
    elif problems := differences(arguments.root, expected):
        sys.exit("\n".join([*problems, "Run `make generate` and commit the result."]))
    print(f"{len(expected)} generated files are current")


if __name__ == "__main__":
    main()
