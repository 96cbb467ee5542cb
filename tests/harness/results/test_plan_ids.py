"""A plan's table gives the same plan back, whatever its ids."""

import json
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import lrpbench
from lrpbench import OpenDepot, Route, Solution, Stop
from lrpbench.problems.sizing import Customer, Depot, Size, SizingInstance, Vehicles
from tests.cases import CASES

AWKWARD = st.text(" \t\r\n\0\x1a\xa0\ufeff\u200b'\"`=+-@#,;|\\.0aAée\u0301", min_size=1, max_size=6)
WORDS = st.sampled_from(["Total", "depot", "NA", "null", "007", "7", "1.0", "a,b,c,d\ne", "(kg)"])
TWINS = [
    str.upper,
    json.dumps,
    "'{}".format,
    " {}".format,
    "{} ".format,
    lambda name: unicodedata.normalize("NFD", name),
]


@st.composite
def ids(draw):
    """Some ids, and others that differ from those only in ways that a reader forgives."""
    names = draw(
        st.lists(AWKWARD | WORDS | st.text(min_size=1, max_size=5), min_size=1, max_size=3)
    )
    for twin in draw(st.lists(st.sampled_from(TWINS), max_size=3)):
        names.append(twin(draw(st.sampled_from(names)))[:200])
    return list(dict.fromkeys(names))


@pytest.fixture(scope="module")
def result():
    return lrpbench.solve(lrpbench.load_instance(CASES / "twin-ids.json"))


@settings(max_examples=150)
@given(sites=ids(), buyers=ids(), random=st.randoms())
def test_any_plan_with_any_ids_is_read_back(result, tmp_path_factory, sites, buyers, random):
    instance = SizingInstance(
        vehicles=Vehicles(99),
        depots=tuple(Depot(name, 0, 0, (Size(99, 1), Size(99, 2))) for name in sites),
        customers=tuple(Customer(name, 1, 1, 1) for name in buyers),
    )
    opened, routes = random.sample(sites, random.randint(1, len(sites))), []
    for name in random.sample(buyers, len(buyers)):
        if not routes or random.random() < 0.5:
            routes.append(Route(random.choice(opened), []))
        routes[-1].stops.append(Stop(name))
    plan = Solution([OpenDepot(name, random.randint(0, 1)) for name in opened], routes)
    path = tmp_path_factory.getbasetemp() / "plan-with-any-ids.csv"
    lrpbench.save(instance, replace(result, solution=plan), path)
    assert lrpbench.load_plan(instance, path) == plan
    assert lrpbench.load_plan(instance, lrpbench.plan_frame(instance, plan)) == plan


def test_the_plan_of_twin_depots_costs_the_same_in_check(cli, tmp_path):
    cli("solve", CASES / "twin-ids.json", "--csv", "plan.csv")
    assert "Objective 11 " in cli("check", CASES / "twin-ids.json", "plan.csv").stdout
    assert 'route,"""Mill """,0,,,1.0,,travel,10.0,10.0' in (tmp_path / "plan.csv").read_text()
