"""Print pip constraints that pin each dependency in settings.ini to its lower bound."""

import re
from pathlib import Path

SETTINGS = (Path(__file__).parents[2] / "settings.ini").read_text(encoding="utf-8")
PYTHON = re.search(r"^min_python = (.+)", SETTINGS, re.MULTILINE)[1]
CONSTRAINTS = "".join(
    f"{name}=={version}\n" for name, version in re.findall(r"^ +([\w-]+)(?:\[.*\])?>=([\d.]+)", SETTINGS, re.MULTILINE)
)

if __name__ == "__main__":
    print(CONSTRAINTS, end="")
