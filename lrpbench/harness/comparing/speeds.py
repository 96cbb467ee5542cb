"""Processors' speed scores, such as PassMark's, by which limits and times are scaled."""

import re
from collections.abc import Mapping
from typing import Annotated

import msgspec

from lrpbench.harness.results.provenance import this_machine
from lrpbench.support.errors import InputError
from lrpbench.support.parameters import converted

_Score = Annotated[float, msgspec.Meta(ge=1e-6, le=1e9)]


class Speeds(msgspec.Struct, frozen=True, omit_defaults=True):
    scores: dict[str, float] = {}
    """By a processor's name or a part of it, or by the name of a published method."""
    reference: float | None = None
    """The score of the processor to which all times are converted."""

    @classmethod
    def of(cls, given: Mapping[str, float | str]) -> "Speeds":
        """`here` is this machine's processor, and also the reference unless one is given."""
        if not given:
            return cls()
        scores = converted(given, dict.fromkeys(given, _Score), "--speed")
        if "here" in scores:
            scores[this_machine().processor] = scores.pop("here")
        reference = scores.pop("reference", None) or cls(scores).here()
        if reference is None:
            raise InputError(
                "times need a processor to be converted to: give --speed here=SCORE for this"
                f" machine's {this_machine().processor}, or --speed reference=SCORE"
            )
        return cls(scores, reference)

    def here(self) -> float | None:
        return self.score(this_machine().processor)

    def score(self, processor: str, method: str = "") -> float | None:
        """The score under the method's name, or else under the longest name that fits."""
        fitting = [name for name in self.scores if _words(name) in _words(processor)]
        own = [name for name in self.scores if _words(name) == _words(method)]
        name = max(own or fitting, key=len, default=None)
        return None if name is None else self.scores[name]

    def factor(self, processor: str, method: str = "") -> float | None:
        """What turns that processor's seconds into the reference's, if it has a score."""
        score = self.score(processor, method)
        return score / self.reference if score and self.reference else None


def _words(name: str) -> str:
    """`Xeon E5-2670` is a part of `Intel(R) Xeon(R) CPU E5-2670 0 @ 2.60GHz`."""
    plain = re.sub(r"\((r|tm)\)|\b(cpu|processor)\b", " ", name.casefold())
    return " {} ".format(" ".join(re.findall(r"[^\W_]+", plain)))
