"""Step LS.3: the untreated labels, in order of load and then cost.

A customer's arrivals are already in order of load, so each vertex walks along them with a cursor,
and a heap with one entry a vertex merges those walks.
"""

from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.fronts import NONE
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import Graph, promising
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.labels import Records, Search


@inlined
def advance(graph: Graph, search: Search, vertex: int, arrival: int) -> None:
    """Queue the vertex's first label, from `arrival` on, that is feasible and promising."""
    vertices = graph.vertices
    search.cursor[vertex] = NONE
    while arrival != NONE:
        load = search.arrivals[arrival]["load"] + vertices.demand[vertex]
        if load > graph.capacity:
            return
        cost = search.arrivals[arrival]["cost"] - vertices.prize[vertex]
        if promising(graph, vertices.customer[vertex], load, cost):
            search.cursor[vertex] = arrival
            _push(search, load, cost, vertex)
            return
        arrival = search.arrivals[arrival]["next"]


@inlined
def pop(search: Search) -> int:
    """Remove the first entry of the heap, and return its vertex."""
    heap, counts = search.heap, search.counts[0]
    vertex: int = heap[0]["vertex"]
    counts["waiting"] -= 1
    size = counts["waiting"]
    load, cost = heap[size]["load"], heap[size]["cost"]
    hole = 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        child += _precedes(heap, child + 1, heap[child]["load"], heap[child]["cost"])
        if not _precedes(heap, child, load, cost):
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = heap[size]
    return vertex


@inlined
def _push(search: Search, load: float, cost: float, vertex: int) -> None:
    heap, counts = search.heap, search.counts[0]
    hole = counts["waiting"]
    counts["waiting"] += 1
    while hole > 0 and not _precedes(heap, (hole - 1) >> 1, load, cost):
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap[hole]["load"] = load
    heap[hole]["cost"] = cost
    heap[hole]["vertex"] = vertex


@inlined
def _precedes(heap: Records, entry: int, load: float, cost: float) -> bool:
    own = heap[entry]
    return bool((own["load"] < load) | ((own["load"] == load) & (own["cost"] < cost)))
