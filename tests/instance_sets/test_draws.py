"""The options that draw a paper's unpublished instances anew."""

import math

import pytest

from lrpbench import load_instance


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
