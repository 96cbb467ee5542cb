import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lrpbench.algorithms.distances import distance_matrix
from lrpbench.problems.geometry import Distance, arc_length
from lrpbench.problems.pricing import Customer

coordinates = st.integers(-300, 300).map(lambda tenths: tenths / 10) | st.floats(-1e9, 1e9)


@given(
    st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=6),
    st.sampled_from([0.1, 1, 10, 100]),
    st.sampled_from(["none", "ceil", "floor", "nearest"]),
)
def test_algorithms_and_checkers_agree_on_every_arc_to_the_last_bit(points, scale, rounding):
    rule = Distance(scale, rounding)
    places = [Customer("c", x, y, ()) for x, y in points]
    expected = [[arc_length(rule, a, b) for b in places] for a in places]
    assert distance_matrix(rule, np.array(points)).tolist() == expected
