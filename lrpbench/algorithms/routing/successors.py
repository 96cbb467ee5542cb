"""Tours, for any problem."""

from lrpbench.algorithms.kernels.arrays import Ints


def follow(successor: Ints, start: int) -> list[int]:
    """The places after `start` on its cycle."""
    places: list[int] = []
    while (place := int(successor[places[-1] if places else start])) != start:
        if len(places) == len(successor):
            raise ValueError(f"the successors of {start} do not lead back to it")
        places.append(place)
    return places
