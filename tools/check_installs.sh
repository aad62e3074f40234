#!/usr/bin/env bash
# Installs a wheel of the working tree, and the last commit through git, and uses each outside the checkout.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

use() {
    mkdir "$scratch/$1" && cd "$scratch/$1"
    python3 -m venv env
    env/bin/python -m pip install --quiet "$2"
    env/bin/warpbeam example roof-beam
    env/bin/warpbeam buckle roof-beam.toml --vtk modes
    env/bin/warpbeam report roof-beam.toml
    test -s roof-beam.html -a -s modes/modes.pvd
    env/bin/warpbeam validate | tail -n 1
}

python3 -m venv "$scratch/build"
"$scratch/build/bin/python" -m pip wheel --quiet --no-deps --wheel-dir "$scratch" "$project"
use wheel "$scratch"/warpbeam-*.whl
use git "git+file://$project"
