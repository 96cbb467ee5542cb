"""What the tests of whole studies share."""

SETS = "synthetic/G-[12]:customers=8,depots=2"
PLUGIN = """
import lrpbench

@lrpbench.algorithm("alone", problem="sizing")
def alone(instance, budget):
    depot = instance.depots[(budget.seed + SHIFT) % 2].id
    routes = [lrpbench.Route(depot, [lrpbench.Stop(c.id)]) for c in instance.customers]
    return lrpbench.Solution([lrpbench.OpenDepot(depot)], routes)
"""


def write_plugin(path, shift=0):
    path.write_text(f"SHIFT = {shift}\n{PLUGIN}")
