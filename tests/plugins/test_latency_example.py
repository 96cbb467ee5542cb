"""The package in examples/latency, found by its entry point."""

import ast
import csv
import json
import tomllib

import pytest

import lrpbench
from tests.schemas import DOCS

EXAMPLE = DOCS.parent / "examples" / "latency"


def test_it_uses_only_the_public_api():
    for path in EXAMPLE.glob("src/*/*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "lrpbench":
                assert node.attr in lrpbench.__all__, path
            if isinstance(node, ast.Import | ast.ImportFrom) and "lrpbench" in ast.unparse(node):
                assert ast.unparse(node) == "import lrpbench", path


def test_its_paper_prints_the_best_known_values():
    def values(path, column):
        return {row["instance"]: row[column] for row in csv.DictReader(path.open(encoding="utf-8"))}

    known = values(EXAMPLE / "src/latency_lrp/instances.csv", "best_known")
    small, large = (values(EXAMPLE / f"paper/{name}.csv", "latency") for name in ("small", "large"))
    assert (len(known), small | large) == (76, known)


@pytest.mark.slow
@pytest.mark.usefixtures("benchmark_files")
@pytest.mark.exhaustive
def test_once_installed_it_reaches_the_published_value(fresh_cli, tmp_path, monkeypatch):
    groups = tomllib.loads((EXAMPLE / "pyproject.toml").read_text())["project"]["entry-points"]
    (record := tmp_path / "site" / "latency_lrp-1.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: latency-lrp\nVersion: 1\n")
    (record / "entry_points.txt").write_text(
        "".join(f"[{group}]\nlatency = {entries['latency']}\n" for group, entries in groups.items())
    )
    (record.parent / "latency_lrp").symlink_to(EXAMPLE / "src" / "latency_lrp")
    monkeypatch.setenv("PYTHONPATH", str(record.parent))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    result = json.loads(fresh_cli("solve", "20-5-1", "--json").stdout)
    assert f"{result['objective']:.2f}" == "330.00"
    assert "Runs: 76." in fresh_cli("reproduce", EXAMPLE / "paper", "--dry-run").stdout
