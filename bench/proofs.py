"""Keep the tightest of a store's bounds and of those kept so far: python bench/proofs.py DIR

Only those of `bcp` count, on the instances with best known values. Run `records.py` first, so that
a proven optimum is also the best known value.
"""

import math
import sys
from pathlib import Path

from lrpbench.expected.best_known import best_known_of, reference_of
from lrpbench.expected.proofs import PROOFS, Proof, proofs
from lrpbench.harness.documents.document import csv_text
from lrpbench.harness.results.records import against_best_known
from lrpbench.harness.store.audit import audited_results
from lrpbench.harness.store.result_store import Store


def main(store: Store) -> None:
    kept = dict(proofs())
    for result in audited_results(store).values():
        reference = reference_of(digest := result.run.instance_digest)
        if reference is None or result.run.algorithm != "bcp" or result.bound is None:
            continue
        if (result := against_best_known(result, best_known_of(digest, "min"))).failed:
            sys.exit(f"{reference}: {result.message}")
        optimal = result.status == "optimal"
        bound = round(result.objective, 4) if optimal else math.floor(100 * result.bound) / 100
        kept[reference] = max(kept.get(reference, Proof(-math.inf, False)), Proof(bound, optimal))
    rows = [
        [reference, *(f"{bound:.12g}" if optimal == wanted else "" for wanted in (True, False))]
        for reference, (bound, optimal) in sorted(kept.items())
    ]
    head = [["instance", "optimum", "bound"], ["key", "optimum", "bound"]]
    PROOFS.write_text(csv_text([*head, *rows]), "utf-8")
    print(f"{sum(proof.is_optimum for proof in kept.values())} optima among {len(kept)} bounds")


if __name__ == "__main__":
    main(Store.existing(Path(sys.argv[1])))
