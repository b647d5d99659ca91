"""Build the folder to hand to another team: specs, vectors, reference pages, and readers in six languages."""

import re
import shutil
import sys
from pathlib import Path

from .kaitai import ROOT, compile_specs, load_specs, write_files

# Not Rust: this compiler's readers in it do not work.
LANGUAGES = {
    "java": "java",
    "csharp": "csharp",
    "cpp": "cpp_stl",
    "go": "go",
    "javascript": "javascript",
    "ruby": "ruby",
}
COPIES = {"ksy": "ksy", "tests/vectors": "vectors", "docs/reference": "docs/reference"}


def mended(file: str, text: str) -> str:
    """Make up for two faults of the compiler."""
    if file.endswith(".go"):
        return text.replace("\nimport ", "\npackage bintrack\n\nimport ", 1)
    if file.endswith(".h"):
        # After a failed parse, the clean-up would delete members that were never set.
        return re.sub(r"(bool n_\w+);", r"\1 = true;", re.sub(r"(\* m_\w+);", r"\1 = nullptr;", text))
    return text


def build_kit(folder: Path) -> None:
    """Fill a folder that does not exist yet."""
    specs = load_specs()
    for source, name in COPIES.items():
        shutil.copytree(ROOT / source, folder / name)
    for name, language in LANGUAGES.items():
        files = compile_specs(specs, language).items()
        write_files(folder / "readers" / name, {file.lstrip("/"): mended(file, text) for file, text in files})
    shutil.copy(ROOT / "tools" / "fix-s8.js", folder / "readers" / "javascript")
    shutil.copy(ROOT / "docs" / "other-languages.md", folder / "README.md")
    shutil.copy(ROOT / "LICENSE", folder)


if __name__ == "__main__":
    build_kit(Path(sys.argv[1]))
    print(f"The kit is in {sys.argv[1]}")
