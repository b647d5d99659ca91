"""Print the lowest version of each run-time dependency that pyproject.toml allows, for pip."""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
    print(*(requirement.partition(",")[0].replace(">=", "==") for requirement in project["dependencies"]))
