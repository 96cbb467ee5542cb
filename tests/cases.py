"""The small inputs in `fixtures/cases`, each of which stands for a kind of real file."""

from pathlib import Path

import lrpbench

CASES = Path(__file__).parent / "fixtures" / "cases"


def load_case(folder, customers="c.csv", depots="d.csv", matrix=None, **options):
    files = (CASES / folder / name for name in (customers, depots))
    matrix = matrix and CASES / folder / matrix
    return lrpbench.load_spreadsheets(*files, matrix=matrix, **{"vehicle_capacity": 10} | options)
