"""Reading a model file."""

import json
import tomllib
from os import PathLike
from pathlib import Path
from typing import Any

from warpbeam.errors import ModelError
from warpbeam.model.model import Model


def read_document(path: str | PathLike[str]) -> dict[str, Any]:
    """The tables of a TOML or JSON file: a model, a card or a study."""
    file = Path(path)
    try:
        text = file.read_text(encoding="utf-8")
        return json.loads(text) if file.suffix.lower() == ".json" else tomllib.loads(text)
    except (OSError, ValueError) as error:
        raise ModelError(f"{file}: {error}") from None


def load(path: str | PathLike[str]) -> Model:
    """The model in a TOML or JSON file."""
    data = read_document(path)
    try:
        return Model.from_dict(data)
    except ModelError as error:
        raise ModelError(*(f"{path}: {problem}" for problem in error.problems)) from None
