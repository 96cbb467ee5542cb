"""Keep a store's results that beat the best known value: python bench/records.py DIR"""

import sys
from pathlib import Path

from lrpbench.expected import best_known
from lrpbench.harness.audit import audited_results
from lrpbench.harness.comparing.measures import gap_percent
from lrpbench.harness.store import Store
from lrpbench.instance_sets.catalogue import all_sets, load_instance
from lrpbench.problems.catalogue import find_problem
from lrpbench.support.files import write_atomically
from lrpbench.support.json_files import to_json


def main(folder: Path) -> None:
    results = [r for r in audited_results(Store.existing(folder)).values() if not r.failed]
    for name, found in all_sets().items():
        sense = find_problem(found.problem).sense
        values = best_known.best_known(name, sense)
        for instance, known in ((each, values[each]) for each in found.names if each in values):
            digest = load_instance(f"{name}/{instance}").digest()
            gaps = [
                (gap_percent(r.objective, known.value, sense, known.tolerance), r.seconds, n)
                for n, r in enumerate(results)
                if r.run.instance_digest == digest and r.objective is not None
            ]
            if gaps and min(gaps)[0] < 0:
                result = results[min(gaps)[2]]
                write_atomically(best_known.FOLDER / name / f"{instance}.json", to_json(result))
                print(f"{name}/{instance}: {result.objective:.10g}, against {known.value:.10g}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
