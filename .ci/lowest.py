"""Print constraints: each dependency at its lower bound, and the test tools as CI pins them."""

import re
import sys
import tomllib
from pathlib import Path

here = Path(__file__).resolve().parent
project = tomllib.loads((here.parent / "pyproject.toml").read_text("utf-8"))["project"]
versions = dict(re.findall(r"(?m)^([\w-]+)==(\S+)$", (here / "constraints.txt").read_text("utf-8")))
for requirement in project["dependencies"] + project["optional-dependencies"]["spark"]:
    bounded = re.fullmatch(r"([\w-]+)>=([\d.]+)(,<[\d.]+)?", requirement)
    if not bounded:
        sys.exit(f"pyproject.toml: {requirement} needs a lower bound, as in NAME>=VERSION")
    versions[bounded[1]] = bounded[2]
print("\n".join(f"{name}=={version}" for name, version in versions.items()))
