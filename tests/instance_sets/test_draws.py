"""The options that draw a paper's unpublished instances anew."""

import math

import pytest

from lrpbench import InputError, load_instance
from tests.table_definitions.made_up_results import sites_by_centrality


@pytest.mark.parametrize("name", ["tor/tor08x2a", "zones/Z49-01", "urban/U-20x20x2"])
def test_draw_0_is_the_instance_itself_and_each_other_draw_differs(name):
    digests = [load_instance(f"{name}:draw={draw}").digest() for draw in range(4)]
    assert digests[0] == load_instance(name).digest()
    assert len(set(digests)) == 4


def test_the_median_site_is_the_one_nearest_to_all_customers():
    case = load_instance("urban/U-20x20x2:draw=3")
    sums = {
        site: sum(math.hypot(site.x - shop.x, site.y - shop.y) for shop in case.customers)
        for site in case.depots
    }
    only = load_instance("urban/U-20x20x2:draw=3,median_site=true")
    assert (only.depots, only.customers) == ((min(sums, key=sums.get),), case.customers)


def test_two_ways_to_choose_the_site_are_refused():
    with pytest.raises(InputError, match="median_site and random_site both choose the site"):
        load_instance("urban/U-20x20x2:median_site=true,random_site=true")


def test_a_random_site_is_as_often_in_the_central_half_as_outside_it():
    def is_central(draw):
        (site,) = load_instance(f"urban/U-20x20x2:draw={draw},random_site=true").depots
        return site.id in sites_by_centrality(str(draw))[:10]

    assert 10 <= sum(map(is_central, range(40))) <= 30
