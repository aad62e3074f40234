"""Where the example models and the validation cards are."""

from pathlib import Path


def shipped_folder(name: str) -> Path:
    """The folder `models` or `validation`: inside an installed wheel, or else at the top of the checkout."""
    package = Path(__file__).parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parents[1] / name
