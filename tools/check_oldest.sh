#!/usr/bin/env bash
# Runs the tests with the oldest version of each dependency that pyproject.toml allows. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 - >"$scratch/oldest.txt" <<'PYTHON'
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
print(*(line.replace(">=", "==") for line in project["dependencies"] + extras["dask"] + extras["sectionproperties"]), sep="\n")
PYTHON
python3 -m venv "$scratch/env"
"$scratch/env/bin/python" -m pip install --quiet --requirement "$scratch/oldest.txt" --editable ".[test]"
"$scratch/env/bin/python" -m pytest -n auto "$@"
