"""The table that every paper has."""

import csv
import re
import shutil
import sys

import cloudpickle
import pytest

import lrpbench
from lrpbench import OpenDepot, Route, Solution, Stop
from lrpbench.expected.literature import published_runs, sources
from lrpbench.instance_sets.set_catalogue import find_reference
from lrpbench.problems import sizing
from lrpbench.support.json_files import to_json
from tests.harness.typesetting import needs_latex, overfull_lines
from tests.sweeps import exhaustive


def on_a_line(customers, opening_cost):
    """Customers at 1, 2, ...: a route each costs 6 for two of them, and one route for all 4."""
    return sizing.SizingInstance(
        vehicles=sizing.Vehicles(99),
        depots=(sizing.Depot("D", 0, 0, (sizing.Size(99, opening_cost),)),),
        customers=tuple(sizing.Customer(str(x), x, 0, 1) for x in range(1, customers + 1)),
    )


def shuttles(instance, budget):
    stock, routes = {d.id: d.sizes[0].capacity for d in instance.depots}, []
    for customer in instance.customers:
        stock[depot := max(stock, key=stock.get)] -= customer.demand
        routes.append(Route(depot, [Stop(customer.id)]))
    return Solution(list(map(OpenDepot, stock)), routes)


def lucky(instance, budget):
    one_route = [Route("D", [Stop(customer.id) for customer in instance.customers])]
    return Solution([OpenDepot("D")], one_route) if budget.seed else shuttles(instance, budget)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    cloudpickle.register_pickle_by_value(sys.modules[__name__])  # Spares each run our imports.
    lrpbench.algorithm("shuttles", problem="sizing")(shuttles)
    lrpbench.algorithm("lucky", problem="sizing")(lucky)
    (mine := tmp_path_factory.mktemp("table") / "mine").mkdir()
    for name, shape in {"a": (2, 96), "b": (3, 44), "c": (2, 16)}.items():
        (mine / f"{name}.json").write_bytes(to_json(on_a_line(*shape)))
    (mine / "best.csv").write_text("instance,BKS\na,100*\nb,56.00\nc,20")
    lrpbench.run(mine, ["shuttles", "lucky"], seeds=2, out=mine.parent)
    return mine.parent


def rows_of(path):
    lines = [line for line in path.read_text("utf-8").splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def test_it_has_best_mean_and_gap_with_the_best_bold_records_marked_and_means_by_size(store):
    rows = [row[:5] + row[6:9] for row in rows_of(store / "tables/run/results.md")]
    assert rows == [
        ["a", r"100\*", "102", "102.0", "2.00", "**100**", "101.0", "1.00"],
        ["c", "20", "22", "22.0", "10.00", "**20**", "21.0", "5.00"],
        ["Mean, 2 customers", "60", "62", "62.0", "6.00", "60", "61.0", "**3.00**"],
        ["b", "56", "56", "56.0", "0.00", "**50†**", "53.0", "-5.36"],
        ["Mean, all", "59", "60", "60.0", "4.00", "57", "58.3", "**0.21**"],
    ]
    with (store / "tables/run/results.csv").open() as file:
        b = next(row for row in csv.DictReader(file) if row["instance"] == "b")
    assert (b["set"], b["lucky record"]) == ("mine", "True")
    assert float(b["lucky best_gap"]) == pytest.approx(-600 / 56)


@pytest.mark.slow
@pytest.mark.figures
def test_every_figure_is_also_a_file_and_a_copy_of_the_store_gives_the_same_bytes(
    cli, store, tmp_path
):
    shutil.copytree(store, copy := tmp_path / "copy", copy_function=shutil.copyfile)
    page = lrpbench.report(store).read_text("utf-8")
    cli("report", copy)
    figures = [path.relative_to(store) for path in store.rglob("*.p[dn][fg]")]
    assert len(figures) == 2 * page.count("<img") == 8
    for name in (*figures, "report.html"):
        assert (store / name).read_bytes() == (copy / name).read_bytes(), name


@pytest.mark.slow
@needs_latex
@pytest.mark.usefixtures("benchmark_files", "store")
@pytest.mark.parametrize("contenders", [1, exhaustive(6)])
def test_the_literatures_columns_come_with_their_sources_and_fit_the_page(contenders, tmp_path):
    names = [f"{'shuttles-and-more-' * (n % 2)}{n}" for n in range(contenders)]
    for name in names:
        lrpbench.algorithm(name, problem="sizing")(shuttles)
    (tmp_path / "bks.csv").write_text("instance,BKS\n100-5-1d,250000")
    sets = ["schneider/100-5-1[cd]", "600-30-3e", "P111112", "barreto/Chr-75x10ba"]
    lrpbench.run(sets, names, published=True, best_known=tmp_path / "bks.csv", out=tmp_path)

    page = tmp_path / "tables/run/results.md"
    rows = {row[0]: row for row in rows_of(page)}
    assert rows["100-5-1c"][-4:] == ["0.07", "81", "0.00", "1070"]
    assert rows["100-5-1d"][-2] == "10.30"  # HGAMP has 275749, and the gap is to the user's value.
    for fact in ("Kaleem", "Xeon E-2670", "mean or a best", "corrupt", "the other file"):
        assert fact in page.read_text("utf-8")
    latex = page.with_suffix(".tex").read_text("utf-8")
    assert re.search(r"\\textbf\{\d+\}", latex)
    assert overfull_lines([latex], tmp_path) == []


def test_every_published_run_is_of_a_known_instance_and_method():
    assert len(published_runs()) == 13 + 30 + 36 + 202
    for reference, runs in published_runs().items():
        assert find_reference(reference)
        assert runs.keys() <= sources().methods.keys()
