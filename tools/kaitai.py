"""Load the specs and run the pinned Kaitai compiler on them."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent
Spec = dict[str, Any]


def load_specs(root: Path = ROOT) -> dict[str, Spec]:
    return {path.stem: yaml.safe_load(path.read_bytes()) for path in sorted((root / "ksy").glob("*.ksy"))}


def types_of(spec: Spec) -> Iterator[tuple[str, Spec]]:
    """The top-level type under the spec's id, then the nested ones."""
    yield spec["meta"]["id"], spec
    yield from spec.get("types", {}).items()


def type_names(field: Spec) -> list[str]:
    """Every type that a field can have, without arguments."""
    declared = field.get("type")
    if declared is None:
        return []
    names = declared["cases"].values() if isinstance(declared, dict) else [declared]
    return list(dict.fromkeys(name.partition("(")[0] for name in names))


def links_of(declared: Spec) -> dict[str, Spec]:
    """The instances that an offset field of the same name points to."""
    instances = declared.get("instances", {}).items()
    return {name: link for name, link in instances if str(link.get("pos")).partition(".")[0] == f"ofs_{name}"}


def compile_specs(specs: dict[str, Spec], language: str, *, debug: bool = False) -> dict[str, str]:
    request = json.dumps({"specs": specs, "language": language, "debug": debug})
    command = ["node", str(ROOT / "tools" / "compile.js")]
    result = subprocess.run(command, input=request, capture_output=True, encoding="utf-8", check=False)
    if result.returncode:
        raise SystemExit(result.stderr.strip())
    files: dict[str, str] = json.loads(result.stdout)
    return files


def write_files(folder: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
