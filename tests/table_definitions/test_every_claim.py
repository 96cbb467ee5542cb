"""Each claim of each paper, on results that support it and on results that contradict it."""

from functools import cache

import pytest

from lrpbench.harness.tables.plan import Plan
from lrpbench.harness.tables.results_frame import results_frame
from lrpbench.papers.claims import Outcome
from lrpbench.papers.table_catalogue import all_tables
from tests.table_definitions.made_up_results import SUPPORTING, sites_by_centrality

ALL = "seed >= 0"


def where(query, **columns):
    """Change some runs. A column's new value is a constant, or a function of the runs."""

    def change(runs):
        chosen = runs.eval(query, engine="python")
        return runs.assign(
            **{
                name: runs[name].mask(chosen, new(runs) if callable(new) else new)
                for name, new in columns.items()
            }
        )

    return change


def times(column, factor):
    return lambda runs: runs[column] * factor


def outermost_sites(runs):
    return runs.draw.map({draw: sites_by_centrality(draw)[-1] for draw in set(runs.draw)})


INTEGRATED = "method in ('exact', 'even')"
TWO_PHASES = "method == 'heuristic'"
CONTRADICTING = {
    # Ahmadi-Javid et al.
    "Branch-and-price solves every": where("instance == 'C-50x5x6'", status="feasible"),
    "Column generation takes": where(ALL, seconds=3),
    "The root solution of MV": where(ALL, root_objective=99),
    "The root solution of MV is at": where("method != 'bp'", objective=96),
    "The root solution of M is at": where("method != 'bp'", objective=80),
    "MV is the best": where("setting == 'm'", seconds=0.1),
    "Bidirectional labelling": where("setting == 'bv'", seconds=0.1),
    "The inequalities (20)": where("setting == 'm'", seconds=0.1),
    "They cut the nodes": where("setting == 'm'", nodes=1),
    "The root is solved sooner": where("setting == 'm'", root_seconds=1),
    "Instances with fewer markups": where(ALL, seconds=lambda runs: 1 / runs.seconds),
    "An instance with one markup": where("setting == 'one'", seconds=10),
    "Stopping at the root": where(ALL, root_seconds=times("root_seconds", 1.4)),
    "The set-packing bound": where("method == 'bp'", root_bound=185),
    "Branch-and-price is faster": where("method == 'milp'", seconds=0.1),
    "In ten hours": where("instance == 'C-50x5x6'", status="optimal"),
    "Choosing prices gains": where("method == 'other'", objective=57),
    "Integration gains 51.23%": where("method != 'bp'", objective=times("objective", 1.2)),
    "Only on Pe-85x7x11": where("method != 'bp' and instance == 'C-50x5x6'", objective=0),
    # Ibarra-Delgado et al.
    "The heuristic comes close": where(TWO_PHASES, objective=times("objective", 0.99)),
    "The heuristic beats the MILP": where(TWO_PHASES, objective=times("objective", 0.5)),
    "Its error tends to fall": where(
        "method == 'exact'", objective=lambda runs: runs.objective * (1 + runs.index / 10)
    ),
    "It earns more with 11": where("instance == 'G-21x5x11'", objective=1),
    "That rise is greatest": where("instance == 'G-21x5x11'", objective=times("objective", 2)),
    # Muñoz-Villamizar et al.
    "Exact routing improves": where("method == 'nn'", objective=100),
    "With two and with three routes": where(INTEGRATED, objective=100),
    "It does so by": where(INTEGRATED, objective=times("objective", 1.1)),
    "The model places the centre": where(ALL, sites=outermost_sites),
    "The model solves 20": where("instance == 'U-20x20x3'", status="feasible"),
    "In 15 minutes": where("instance == 'U-100x5x1'", status="optimal"),
    # Setak et al.
    "The flow-based model solves": where("instance == 'Z49-07'", stopped=True),
    "The flow-based model takes": where("method == 'flow'", seconds=200),
    "The flow-based model uses": where("method == 'flow'", nodes=200),
    "The searches take less": where("method == 'vns-3'", seconds=50),
    "The mean gaps are slight": where("algorithm == 'vns-1'", objective=97),
    "Types I and II take the same": where("algorithm == 'vns-2'", seconds=1.5),
    "Types I and II take less": where("algorithm == 'vns-2'", seconds=3),
    "Type II has a smaller gap than I": where("algorithm == 'vns-1'", objective=99.5),
    "Type II has a smaller gap than III": where("algorithm == 'vns-3'", objective=99.5),
    "Type III has": where("algorithm == 'vns-1'", objective=99.5),
    # Tordecilla et al.
    "br-ils is faster": where("method == 'arcs'", seconds=0.1),
    "On average it takes 99%": where("method == 'arcs'", seconds=10),
    "br-ils reaches the optimum": where(
        "method == 'heuristic' and instance == 'tor10x3a'", objective=700
    ),
    "Where the optimum opens two": where("method == 'one'", routing=490),
    "Routing always costs more": where("instance == 'tor08x2c'", vehicles=900),
    "Being forced to close": where("method == 'one' and instance >= 'tor08x2c'", objective=400),
    "With sizes no cost": where("instance == 'Gas-21x5'", objective=1e6),
    "With sizes most costs": where(ALL, objective=times("objective", 1.2)),
    "On the three sets": where("set == 'prodhon-sizing'", objective=times("objective", 1.05)),
    "The opening cost falls": where(ALL, opening=times("opening", 1.5)),
    "On more than half": where(ALL, opening=times("opening", 1.2)),
    "Sizes save routes": where(ALL, vehicles=times("vehicles", 1.2)),
    "On Cr30x5a-1": where("case == 'five sizes'", opening=210),
    "The mean cost falls": where("r == '0.15'", objective=times("objective", 1.1)),
    "On most instances it falls": where("r == '0.15'", objective=times("objective", 1.1)),
    "Das-150x10 falls": where("instance == 'Das-150x10' and r == '0.15'", objective=1),
    "Every instance costs most": where(
        "instance == 'Perl-12x2' and r == '0.15'", objective=times("objective", 2)
    ),
    "The 3-index model is faster": where("method == 'two'", seconds=0.1),
    "The 3-index model leaves": where("model == '2-index'", objective=105),
    "In 10,000 s": where("model == '3-index'", objective=100),
    "br-ils finds those": where("algorithm == 'br-ils'", seconds=16),
}
"""By how each claim starts, a change to the supporting results."""

CLAIMS = {
    claim.text: (table, claim)
    for table in all_tables().values()
    for claim in table.claims
    if claim.of_the_paper
}


@cache
def supporting_results(name):
    runs = results_frame(all_tables()[name], Plan(table=name, profile="", entries={}), {}, None)
    runs = runs.assign(status="optimal", note="", objective=100.0, seconds=1.0)
    runs = runs.assign(**SUPPORTING[name](runs))
    return runs.astype(dict.fromkeys(runs.select_dtypes(int).columns.drop("seed"), float))


@cache
def laid_out(name, change):
    runs = supporting_results(name)
    return all_tables()[name].layout(change(runs) if change else runs)


def finding(text, change=None):
    table, claim = CLAIMS[text]
    frames = (laid_out(f"{table.paper}/{name}", change) for name in (table.name, *claim.also))
    return claim.conclude(claim.test(*frames))


def starting(start):
    return next(text for text in CLAIMS if text.startswith(start))


@pytest.mark.parametrize("text", CLAIMS)
def test_a_papers_claim_can_go_either_way(text):
    change = CONTRADICTING[max(filter(text.startswith, CONTRADICTING), key=len)]
    verdicts = finding(text), finding(text, change)
    of_ours = [Outcome.REPLICATED, Outcome.NOT_REPLICATED]
    expected = of_ours if CLAIMS[text][1].doubt else [Outcome.HOLDS, Outcome.DOES_NOT_HOLD]
    assert [each.outcome for each in verdicts] == expected, verdicts


@pytest.mark.parametrize(
    ("start", "change"),
    [
        ("In ten hours", where("status == 'feasible'", cut_short=True)),
        ("In 10,000 s", where("model == '3-index'", cut_short=True)),
        ("The flow-based model uses", where("method == 'flow'", cut_short=True)),
        ("The flow-based model takes", where("method == 'node'", seconds=10, cut_short=True)),
        ("On average it takes 99%", where("method == 'arcs'", seconds=10, cut_short=True)),
    ],
)
def test_a_verdict_that_our_short_limit_alone_could_give_is_undecided(start, change):
    outcome, evidence, _ = finding(starting(start), change)
    assert outcome is Outcome.INCONCLUSIVE
    assert "would decide it" in evidence


def test_a_count_that_other_seeds_could_take_across_its_threshold_is_undecided():
    def by_luck(runs):
        """Eight instances save a route, each with only one of its seeds."""
        lucky = runs.instance.isin(runs.instance.unique()[:8]) & (runs.seed == 3)
        return runs.assign(
            vehicles=runs.vehicles.where(lucky, 1e9), objective=runs.objective - lucky
        )

    outcome, evidence, _ = finding(starting("Sizes save routes"), by_luck)
    assert outcome is Outcome.INCONCLUSIVE
    assert evidence.endswith("seeds or repeats would decide it")


@pytest.mark.parametrize(
    ("start", "change"),
    [
        ("Integration gains 51.23%", where("method == 'other'", objective=90)),
        ("With two and with three routes", where("method == 'even'", objective=100)),
        ("It does so by", where("method in ('free', 'balanced')", objective=80)),
        ("The model places the centre", where("method == 'exact'", sites=outermost_sites)),
        ("Type II has a smaller gap than III", where("method == 'vns-3'", objective=99.5)),
        ("Every instance costs most", where("instance == 'Cr30x5a-1'", objective=1e6)),
    ],
)
def test_a_claim_that_fails_under_only_some_readings_is_undecided(start, change):
    assert finding(starting(start), change).outcome is Outcome.INCONCLUSIVE
