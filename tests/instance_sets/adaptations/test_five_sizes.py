import pytest

from lrpbench import InputError, load_instance
from lrpbench.instance_sets.adaptations.five_sizes import with_sizes
from lrpbench.problems.sizing import Depot, Size, SizingInstance, Vehicles


def test_sizes_are_rounded_down_and_priced_by_equation_13_before_that():
    depots = Depot("D", 0, 0, (Size(350, 100),)), Depot("E", 0, 0, (Size(140, 300),))
    instance = SizingInstance(vehicles=Vehicles(1), depots=depots, customers=())
    assert with_sizes(instance, 0.25).depots[0].sizes == tuple(
        map(Size, (175, 262, 350, 437, 525), (50, 75, 100, 125, 150))
    )
    assert with_sizes(instance, 0.15).depots[1].sizes[0].capacity == 98


def test_a_sets_options_change_the_instance_and_its_name():
    instance = load_instance("tor08x2a:open_depots=2")
    assert (instance.open_depots, instance.name) == (2, "tor08x2a:open_depots=2")
    with pytest.raises(InputError, match="did you mean 'open_depots'"):
        load_instance("tor08x2a:open_depot=2")


def test_prodhons_arcs_are_rounded_up_and_the_others_are_not(benchmark_files):
    names = "prodhon/Coord20-5-1", "akca/Cr30x5a-1", "barreto/Gas-21x5"
    rules = [load_instance(name).distance for name in names]
    assert [(r.scale, r.rounding) for r in rules] == [(100, "ceil"), (1, "none"), (1, "none")]
