"""The best value known for an instance of a set: from a paper, a pin, or a solution of ours."""

import json
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import msgspec

from lrpbench.expected.loader import cells_of, pinned_values, published_values
from lrpbench.expected.values import Printed
from lrpbench.problems.base import Sense

FOLDER = Path(__file__).with_name("records")


class BestKnown(msgspec.Struct, frozen=True):
    value: float
    tolerance: float
    """What the value's printed digits leave open."""
    source: str

    @classmethod
    def of(cls, printed: Printed, source: str) -> "BestKnown":
        return cls(float(printed.text), printed.tolerance, source)


@cache
def best_known(set_name: str, sense: Sense) -> dict[str, BestKnown]:
    """By instance."""
    best: dict[str, BestKnown] = {}
    for name, known in _candidates(set_name):
        if name not in best or (known.value > best[name].value) == (sense == "max"):
            best[name] = known
    return best


def record_files(set_name: str) -> list[Path]:
    """Our results that beat every published value."""
    return sorted((FOLDER / set_name).glob("*.json"))


def _candidates(set_name: str) -> Iterator[tuple[str, BestKnown]]:
    for source in tomllib.loads((FOLDER / "sources.toml").read_text("utf-8")).get(set_name, ()):
        if "file" in source:
            for (row, _), text, _ in cells_of(FOLDER / source["file"]):
                yield row[0], BestKnown.of(Printed(text), source["credit"])
            continue
        load = pinned_values if source.get("pinned") else published_values
        credit = "lrpbench" if source.get("pinned") else source["table"]
        for (row, column), value in load(*source["table"].split("/")).items():
            if column == source["column"]:
                printed = value.erratum.established if value.erratum else value.printed
                yield row[0], BestKnown.of(printed, credit)
    for path in record_files(set_name):
        yield path.stem, BestKnown(json.loads(path.read_bytes())["objective"], 0.0, "lrpbench")
