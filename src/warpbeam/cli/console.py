"""Standard output and error, which may be a narrow Windows console, a closed pipe or a full disk."""

import codecs
import os
import sys
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from io import TextIOWrapper

_PLAIN = {"°": " deg", "×": "x", "·": "*", "−": "-", "–": "-", "—": "-", "′": "'", "″": "''", "≤": "<=", "≥": ">="}
_PLAIN |= {"√": "sqrt", "∫": "integral of ", "±": "+/-", "≈": "~", "→": "->", "’": "'"}


def prepare_streams() -> None:
    """Spells out any character that the streams' encoding lacks."""
    codecs.register_error("warpbeam", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="warpbeam")


def say(kind: str, messages: Iterable[str]) -> None:
    """Prints errors or warnings on standard error, without the control characters that a terminal would obey."""
    with suppress(OSError, ValueError):
        for line in (line for message in messages for line in message.split("\n")):
            safe = "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in line)
            print(f"{kind}: {safe}", file=sys.stderr)


def silence_output() -> None:
    """Drops output that cannot be written, at which Python would otherwise complain on leaving."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """A symbol in ASCII, and a letter as the escape that TOML and JSON read back."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    plain = _PLAIN.get(letter) or unicodedata.normalize("NFKC", letter)
    escape = f"\\u{ord(letter):04x}" if ord(letter) < 0x10000 else f"\\U{ord(letter):08x}"
    return plain if plain.isascii() else escape, error.start + 1
