"""What running cards gives."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class CheckOutcome:
    """One comparison. Where the analysis gave no value, `result` is None and `problem` says why."""

    name: str
    reference: float
    origin: str
    tolerance: float
    result: float | None
    problem: str | None
    printed: float | None
    formula: float | None
    reason: str | None

    @property
    def difference(self) -> float | None:
        """The result over the reference, less one."""
        return None if self.result is None else self.result / self.reference - 1

    @property
    def passed(self) -> bool:
        return self.difference is not None and abs(self.difference) <= self.tolerance

    def to_dict(self) -> dict[str, Any]:
        return {**asdict(self), "difference": self.difference, "passed": self.passed}


@dataclass(frozen=True)
class CardOutcome:
    """The comparisons of one card."""

    file: Path
    title: str
    source: str
    note: str
    checks: tuple[CheckOutcome, ...]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def to_dict(self) -> dict[str, Any]:
        checks = [check.to_dict() for check in self.checks]
        return {**asdict(self), "file": str(self.file), "checks": checks, "passed": self.passed}
