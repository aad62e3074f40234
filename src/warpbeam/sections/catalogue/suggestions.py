"""What to say of a name that is not in the catalogue."""

import math
from difflib import get_close_matches

from warpbeam.sections.catalogue.names import Key
from warpbeam.sections.catalogue.tables import rows

_INCH, _POUND_PER_FOOT = 25.4, 1.488  # in mm and kg/m
_LARGEST_IN_INCHES = 36


def all_series() -> list[str]:
    """In the order of the tables."""
    return [*dict.fromkeys(row.series for row in rows().values()), "2L"]


def nearest_names(key: Key) -> str:
    """The end of the message. It offers sizes of the series that was typed, and others only if that is unknown."""
    letters, numbers = key
    if letters in ("RHS", "HSS", "L") and len(numbers) == 3:
        numbers = (*sorted(numbers[:2], reverse=True), numbers[2])  # the longer side comes first
    sizes = [numbers]
    if numbers and numbers[0] > _LARGEST_IN_INCHES:  # perhaps the metric name of an American size
        if letters in ("WT", "C", "MC", "S", "M", "HP") and len(numbers) == 2:
            sizes.append((numbers[0] / _INCH, numbers[1] / _POUND_PER_FOOT))
        elif letters in ("HSS", "L"):
            sizes.append(tuple(number / _INCH for number in numbers))
    if len(numbers) == 1 and "O" in letters:  # perhaps typed for a zero
        sizes.append((numbers[0] * 10 ** min(letters.count("O"), 3),))
    table = rows()
    series = _series_meant(letters, list(dict.fromkeys(known.series for known in table)))
    candidates = [known for known in table if known.series in series or (not letters and known.numbers == numbers)]
    if not candidates:
        return f", which has the series {', '.join(all_series())}; give any other section by its shape and dimensions"

    def distance(known: Key) -> tuple[float, int]:
        return min(_apart(size, known.numbers) for size in sizes), series.index(known.series) if letters else 0

    names = list(dict.fromkeys(f"'{table[known].name}'" for known in sorted(candidates, key=distance)))
    *others, last = names[:3]
    return f"; did you mean {', '.join(others)}{' or ' * bool(others)}{last}?"


def _apart(typed: tuple[float, ...], known: tuple[float, ...]) -> float:
    """The depth counts twice."""
    ratios = [abs(math.log((a + 1e-9) / b)) for a, b in zip(typed, known)]
    return sum(ratios) + sum(ratios[:1]) + 0.1 * abs(len(known) - len(typed))


def _series_meant(letters: str, known: list[str]) -> list[str]:
    if letters in known:
        return [letters]
    if not letters:
        return []
    longer = [series for series in known if series.startswith(letters)]  # HE for HEA, HEB and HEM
    shorter = [series for series in known if len(series) > 1 and letters.startswith(series)]  # IPE for IPEA
    reordered = [series for series in known if sorted(series) == sorted(letters)]
    return longer or shorter or reordered or get_close_matches(letters, known, cutoff=0.6)
