from lrpbench import Route, Stop, check


def routes(*texts):
    """Each is written as `D a b`: the depot, and then its customers."""
    return [Route(depot, list(map(Stop, stops))) for depot, *stops in map(str.split, texts)]


def assert_refused(instance, solution, violation):
    finding = check(instance, solution)
    assert finding.objective is None
    assert any(violation in text for text in finding.violations), finding.violations
