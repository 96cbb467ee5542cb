"""What the README and the docs show, as written."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

import lrpbench
from lrpbench.cli import app
from tests.harness.typesetting import needs_latex
from tests.schemas import DOCS, schemas
from tests.sweeps import exhaustive

PAGES = [
    DOCS.parent / "README.md",
    DOCS.parent / "CONTRIBUTING.md",
    DOCS.parent / "CHANGELOG.md",
    *sorted(DOCS.glob("*.md")),
]
FOLDER_OF_PAGE = {
    "your-data.md": "bakery",
    "route-rules.md": "bakery",
    "echelons.md": "city",
    "periods.md": "week",
    "plan-page.md": "network",
    "other-programs.md": "competitor",
}


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def run_examples(found, folder, request=None):
    """Returns what they print. A block that starts with a file's name is that file. Left out are
    installing, `console` blocks and the cluster's script, which need a network or hours."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    printed = ""
    for language, text in found:
        if named := re.match(r"[#%] ([\w/-]+\.\w+)\n", text):
            (folder / named[1]).parent.mkdir(exist_ok=True)
            (folder / named[1]).write_text(text.removeprefix(named[0]))
        elif language in ("sh", "python") and not re.search("pip install|jobqueue", text):
            if re.search("schneider/|prodhon/", text):
                request.getfixturevalue("benchmark_files")
            for program in re.findall(r"^(pdflatex|cc) ", text, re.MULTILINE):
                if not shutil.which(program):
                    pytest.skip(f"needs {program}")
            for word, package in (("solver=scip", "pyscipopt"), ("lrpbench tune", "optuna")):
                if word in text:
                    pytest.importorskip(package)
            command = ["bash", "-ec", text] if language == "sh" else [sys.executable, "-c", text]
            done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
            assert done.returncode == 0, (text, done.stdout, done.stderr)
            printed += done.stdout.decode()
    return printed


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [exhaustive(page) if page.name in ("what-if.md", "periods.md") else page for page in PAGES],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, tmp_path, request):
    if folder := FOLDER_OF_PAGE.get(page.name):
        shutil.copytree(DOCS.parent / "examples" / folder, tmp_path, dirs_exist_ok=True)
    printed = run_examples(blocks(page), tmp_path, request)
    if page.name == "plan-page.md":
        words = (tmp_path / "plan.html").read_text("utf-8")
        assert re.search(r"Against today it saves [\d.]+%: .* EUR a year\.", words)
        assert re.search("base.*today.*close=Oosterhout.*demand=x1.2", printed, re.DOTALL)
    if page.name == "what-if.md":
        assert len(list(tmp_path.glob("carbon/tables/*/*.pdf"))) == 2
    if page.name == "periods.md":
        shown = (text for kind, text in blocks(page) if kind == "text")
        assert all(text in re.sub(r"Time .*\n", "", printed) for text in shown)
        (tmp_path / "example.json").write_text(dict(blocks(page))["json"])
        assert lrpbench.solve(lrpbench.load_instance(tmp_path / "example.json")).objective == 120
    if page.name == "echelons.md":
        assert next(text for kind, text in blocks(page) if kind == "text") in printed
        instance, solution = (text for kind, text in blocks(page) if kind == "json")
        (tmp_path / "example.json").write_text(instance)
        example = lrpbench.load_instance(tmp_path / "example.json")
        assert lrpbench.check(example, json.loads(solution)).objective == 1240
    if page.name == "your-data.md":
        assert dict(blocks(page))["text"] in printed
        assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
        proof = lrpbench.solve(lrpbench.load_instance(tmp_path / "bakery.json"), "milp-sp")
        assert (proof.status, proof.objective) == ("optimal", pytest.approx(312.7))
    if page.name == "route-rules.md":
        assert dict(blocks(page))["text"] in printed
        (tmp_path / "example.json").write_text(dict(blocks(page))["json"])
        example = lrpbench.solve(lrpbench.load_instance(tmp_path / "example.json"))
        assert example.objective == pytest.approx(900 + 40 + 10 + 1.7)
    if page.name == "your-variant.md":
        assert "Objective 25 " in printed
        assert dict(blocks(page))["text"] in printed
        assert "S-20x3" in (tmp_path / "mine/tables/run/bounds.tex").read_text("utf-8")
    if page.name in ("your-model.md", "further-rules.md"):
        assert dict(blocks(page))["text"] in re.sub(r"Time .*\n", "", printed)
    if page.name == "sharing.md":
        assert sorted(lrpbench.load_results(tmp_path / "again").seed) == [0, 0, 1, 1, 2, 2, 3, 3]
    if page.name == "other-programs.md":
        assert "Theirs (imported)" in printed
    if page.name == "tuning.md":
        assert "mean_removed" in (tmp_path / "tuning/tables/tuning/parameters.csv").read_text()
    if page.name == "problems.md":
        assert printed == "13.0\n"
    if page.name == "papers.md":
        assert "Results: 2 match\n  Claims:  1 holds" in printed
    if page.name == "tutorial.md":
        assert "shuttle" in (tmp_path / "mine" / "report.html").read_text("utf-8")
        assert_table_compiled(tmp_path)


def assert_table_compiled(folder):
    table = (folder / "paper/tables/run/results.tex").read_text("utf-8")
    assert table.count(r"\begin{longtable}") == 1
    assert re.search("greedy.*lns.*TBSA.*HGAMP", table)
    assert (folder / "paper.pdf").read_bytes().startswith(b"%PDF")
    assert not re.search("Overfull|undefined", (folder / "paper.log").read_text("latin-1"))


@pytest.mark.slow
@needs_latex
@pytest.mark.usefixtures("benchmark_files")
@pytest.mark.exhaustive
def test_the_notebook_runs_in_a_real_kernel(tmp_path, monkeypatch):
    client, notebooks = map(pytest.importorskip, ("nbclient", "nbformat"))
    for variable in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path / "jupyter"))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}:{os.environ['PATH']}")
    notebook = notebooks.read(DOCS.parent / "examples/comparison.ipynb", as_version=4)
    client.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert not lrpbench.load_results(tmp_path / "paper").failed.any()
    assert_table_compiled(tmp_path)


def test_every_command_and_option_that_is_shown_exists():
    from typer.main import get_command

    commands = get_command(app).commands
    for page in PAGES:
        for name, rest in re.findall(
            r"\blrpbench ([a-z-]+)((?: [^`\n;|]*)?)", page.read_text("utf-8")
        ):
            if "--" in rest:
                known = {flag for option in commands[name].params for flag in option.opts}
                assert set(re.findall(r"--[a-z-]+", rest)) <= known, (page.name, name, rest)


def test_every_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h).replace(" ", "-").lower() for h in headings
                ]


def test_the_architecture_names_only_files_that_exist_and_every_folder_of_its_tree():
    text, package = (DOCS / "architecture.md").read_text("utf-8"), DOCS.parent / "lrpbench"
    for path in re.findall(r"`([a-z_]+/[a-z_0-9/-]+\.(?:py|csv))`", text):
        assert (package / path).exists(), path
    for layer in ("", "harness", "algorithms", "instance_sets", "io"):
        for module in (package / layer).glob("*/__init__.py"):
            assert f" {module.parent.name}/" in text, module


@pytest.mark.slow
def test_the_schemas_are_current_and_accept_the_examples_which_all_solve(tmp_path):
    kept = {name: json.loads((DOCS / name).read_text()) for name in schemas()}
    for name, schema in schemas().items():
        fields = [
            {k: set(v["properties"]) for k, v in s["$defs"].items()} for s in (schema, kept[name])
        ]
        assert fields[0] == fields[1], "write them anew: python -m tests.schemas"
    examples = [json.loads(text) for kind, text in blocks(DOCS / "formats.md") if kind == "json"]
    for example in examples[:4]:
        jsonschema.validate(example, kept["instance.schema.json"])
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(example | {"distanse": {}}, kept["instance.schema.json"])
        (tmp_path / "example.json").write_text(json.dumps(example))
        assert lrpbench.solve(lrpbench.load_instance(tmp_path / "example.json")).solution
    jsonschema.validate(examples[4], kept["result.schema.json"])
