"""A claim, and the kinds of evidence that decide one.

Every kind ends in `decide`. A `doubt` names what is ours and not the paper's, such as the
instances or the solver. It counts both ways: the claim is then replicated or not, and never holds
or fails.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Any, NamedTuple

from lrpbench.expected.values import Printed
from lrpbench.papers.frames import by_name
from lrpbench.papers.intervals import LEVEL, mean_of, ratio_of

if TYPE_CHECKING:
    from pandas import DataFrame, Series

NOISE_RATIO = 1.25
NOISE_SECONDS = 0.02
"""Two timings differ only if they are further apart than both of these."""


class Outcome(StrEnum):
    HOLDS = "holds"
    DOES_NOT_HOLD = "does not hold"
    REPLICATED = "replicated"
    NOT_REPLICATED = "not replicated"
    INCONCLUSIVE = "inconclusive"
    NOT_RUN = "not run"

    @property
    def supported(self) -> bool | None:
        """Whether the evidence is for the claim or against it, and None if it is undecided."""
        if self in (Outcome.INCONCLUSIVE, Outcome.NOT_RUN):
            return None
        return self in (Outcome.HOLDS, Outcome.REPLICATED)


class Finding(NamedTuple):
    """The verdict on a claim, and its evidence."""

    outcome: Outcome
    evidence: str
    remedy: str = ""
    """What would decide an inconclusive claim, as in "runs of ten hours"."""


MORE_RUNS = "more instances, seeds or repeats"
OURS = "Ours"
CANNOT_FAIL = "Cannot fail"
"""The source of a claim that is true of any correct code, and so tests ours and not the paper."""


class Claim(NamedTuple):
    """A statement of a paper, and the test that decides it."""

    source: str
    """The part of the paper that makes it, `OURS`, or `CANNOT_FAIL`."""
    text: str
    test: Callable[..., Finding]
    """The test takes the table's frame, and then the frame of each table in `also`."""
    also: Sequence[str] = ()
    """The other tables of the same paper that the test needs."""
    by_solver: bool = False
    """Whether it compares a model's speed or reach, and so is tested on two solvers."""
    doubt: str = ""
    """What is ours and not the paper's, whatever the results are."""

    @property
    def of_the_paper(self) -> bool:
        return self.source not in (OURS, CANNOT_FAIL)

    def conclude(self, finding: Finding) -> Finding:
        """Add to the test's finding what is ours or, if it is undecided, what would decide it."""
        if finding.outcome is Outcome.INCONCLUSIVE:
            remedy = f"{finding.remedy or MORE_RUNS} would decide it"
            return finding._replace(evidence=_sentences([finding.evidence, remedy]))
        return _with_doubt(self.doubt, finding)

    def __str__(self) -> str:
        return f"{self.source}: {self.text}"


def decide(supported: bool | None, evidence: str, rows: Series[float], doubt: str = "") -> Finding:
    """Turn evidence into a verdict. `supported` is None if the evidence is within noise.

    `rows` has a value for each row that has run to its end, and is missing for the others.
    """
    if rows.count() == 0:
        return Finding(Outcome.NOT_RUN, "none of its rows has run to its end")
    if rows.count() < len(rows):
        subset = f"only {rows.count()} of its {len(rows)} rows have run to their end"
        return Finding(Outcome.INCONCLUSIVE, f"{subset}; there, {evidence}", "the other rows")
    if supported is None:
        return Finding(Outcome.INCONCLUSIVE, f"{evidence}; but that is within noise", MORE_RUNS)
    return _with_doubt(doubt, Finding(_decided(supported, of_ours=False), evidence))


def unless(doubt: str, finding: Finding, remedy: str = "") -> Finding:
    """Make a finding inconclusive, where our setup alone could have produced it."""
    if doubt and finding.outcome.supported is not None:
        return Finding(Outcome.INCONCLUSIVE, f"{finding.evidence}; but {doubt}", remedy)
    return finding


def on_two_solvers(first: Finding, second: Finding | None, one: str, other: str) -> Finding:
    """A verdict counts only if both give it. `second` is None if that solver has not run."""
    if first.outcome is Outcome.NOT_RUN:
        return first
    evidence = f"on {one}, {first.evidence}"
    if second is None or second.outcome is Outcome.NOT_RUN:
        return Finding(Outcome.INCONCLUSIVE, evidence, f"the same verdict on {other}")
    evidence += f". On {other}, {second.evidence}"
    if {first.outcome.supported, second.outcome.supported} == {True, False}:
        evidence = f"the solvers disagree: {evidence}"
        return Finding(Outcome.INCONCLUSIVE, evidence, "only the paper's own solver")
    return _together([first, second], evidence, one_refutes=False)


def on_each_reading(
    readings: Mapping[str, Finding], remedy: str = "only the authors' own code"
) -> Finding:
    """A verdict counts only if every reading of a step that the paper leaves open gives it.

    Each reading is named as in "with a round trip".
    """
    findings = list(readings.values())
    if {finding.outcome for finding in findings} == {Outcome.NOT_RUN}:
        return findings[0]
    parts = [f"{name}, {finding.evidence}" for name, finding in readings.items()]
    true, false = (
        [name for name, each in readings.items() if each.outcome.supported is side]
        for side in (True, False)
    )
    if true and false:
        parts += [f"so it is true {', and '.join(true)}", f"it is false {', and '.join(false)}"]
        return Finding(Outcome.INCONCLUSIVE, _sentences(parts), remedy)
    return _together(findings, _sentences(parts), one_refutes=False)


def on_every(true: Series[float], detail: str = "", doubt: str = "") -> Finding:
    """Test a claim about all rows. `true` is 1 or 0 by row, and its index names the rows."""
    false = [str(name) for name in true.index[true == 0]]
    evidence = f"it is true in {(true == 1).sum()} of {true.count()} cases"
    if 0 < len(false) <= 4:
        evidence += f", and false for {', '.join(false)}"
    return decide(not false, _with(evidence, detail), true, doubt)


def on_most(lead: Series[float], detail: str = "", doubt: str = "") -> Finding:
    """Test a claim about most rows. `lead` is above 0 where it is true, and 0 on a tie."""
    wins, losses, count = int((lead > 0).sum()), int((lead < 0).sum()), int(lead.count())
    evidence = f"it is true in {wins} of {count} cases ({wins / max(1, count):.0%})"
    if ties := count - wins - losses:
        evidence += f", with {ties} tied"
    supported = True if 2 * wins > count else False if 2 * losses >= count else None
    return decide(supported, _with(evidence, detail), lead, doubt)


def faster(
    name: str, first: Series[float], second: Series[float], detail: str = "", doubt: str = ""
) -> Finding:
    """Test by a sign test that `name`, which took the `first` seconds, is faster than the other.

    Two times that are within noise of each other are a tie.
    """
    from scipy.stats import binomtest

    both = first + second
    wins, losses = int(clearly_less(first, second).sum()), int(clearly_less(second, first).sum())
    significant = wins + losses > 0 and binomtest(wins, wins + losses).pvalue < LEVEL
    evidence = (
        f"{name} is faster in {wins} of {both.count()} cases and slower in {losses}, and takes"
        f" {first[both.notna()].sum():.1f} s against {second[both.notna()].sum():.1f} s in all"
    )
    if (ratio := ratio_of(first, second)).known:
        evidence += f"; the typical ratio is {ratio.text(2)}"
    return decide(wins > losses if significant else None, _with(evidence, detail), both, doubt)


def clearly_less(first: Any, second: Any) -> Any:
    """Whether one time is less than another by more than noise. Two series are compared by row."""
    return (first * NOISE_RATIO < second) & (first + NOISE_SECONDS < second)


def averages(
    values: Series[float], printed: str, unit: str = "%", detail: str = "", doubt: str = ""
) -> Finding:
    """Test that the mean is the printed figure, to one unit of its last digit."""
    figure, mean = Printed(printed), float(values.mean())
    decimals = max(0, -math.floor(math.log10(figure.tolerance) + 1e-9))
    evidence = _with(f"we measure {mean:z.{decimals}f}{unit}", detail)
    return decide(figure.matches(mean), evidence, values, doubt)


def lower(
    first: Series[float], second: Series[float], noisy: bool, detail: str = "", doubt: str = ""
) -> Finding:
    """Test that the first mean is lower, by a paired t-test. `noisy` times must differ clearly."""
    p = paired_p(first, second, "less")
    a, b = (each[(first + second).notna()] for each in (first, second))
    supported = True if p < LEVEL else False if p > 1 - LEVEL else None
    evidence = f"the means are {a.mean():.4g} and {b.mean():.4g}"
    if (difference := mean_of(a - b)).known:
        evidence += f", a difference of {difference.text()}"
    if noisy and not clearly_less(*sorted((a.mean(), b.mean()))):
        supported = None
        evidence += f"; times must differ by a factor of {NOISE_RATIO} and by {NOISE_SECONDS} s"
    return decide(supported, _with(evidence, detail), first + second, doubt)


def paired_p(first: Series[float], second: Series[float], alternative: str) -> float:
    """There is no p-value without two pairs that differ by different amounts."""
    from scipy.stats import ttest_1samp

    differences = (first - second).dropna().astype(float)
    if differences.round(12).nunique() < 2:
        return math.nan
    return float(ttest_1samp(differences, 0.0, alternative=alternative).pvalue)


def falls(
    values: Series[float], along: Series[float], detail: str = "", doubt: str = ""
) -> Finding:
    """Test that `values` fall as `along` grows, by Kendall's rank correlation."""
    from scipy.stats import kendalltau

    if values.nunique() < 2 or along[values.notna()].nunique() < 2:
        return decide(None, _with("there is no trend to test", detail), values, doubt)
    tau, p = kendalltau(along[values.notna()], values.dropna())
    evidence = f"Kendall's tau is {tau:.2f}, with p = {p / 2:.3f}"
    return decide(tau < 0 if p / 2 < LEVEL else None, _with(evidence, detail), values, doubt)


def all_of(**parts: Finding) -> Finding:
    """Combine the parts of a claim, which holds only if they all do."""
    if {part.outcome for part in parts.values()} == {Outcome.NOT_RUN}:
        return next(iter(parts.values()))
    evidence = _sentences(f"for {name}, {part.evidence}" for name, part in parts.items())
    return _together(list(parts.values()), evidence, one_refutes=True)


def over_both(
    source: str, text: str, test: Callable[[DataFrame], Finding], also: str, doubt: str = ""
) -> Claim:
    """A claim about the rows of its own table and of the table `also` together."""
    return Claim(source, text, lambda *tables: test(by_name(*tables)), [also], doubt=doubt)


def where_run(true: Series[bool], *values: Series[float]) -> Series[float]:
    """For `on_every`: 1 or 0, and nothing where one of the `values` behind it is missing."""
    return (1.0 * true).where(sum(values[1:], values[0]).notna())


def _with_doubt(doubt: str, finding: Finding) -> Finding:
    """Make a decided finding one of replication, which says what is ours."""
    if not doubt or (supported := finding.outcome.supported) is None:
        return finding
    return Finding(_decided(supported, of_ours=True), f"{finding.evidence}. Here {doubt}")


def _decided(supported: bool, of_ours: bool) -> Outcome:
    if of_ours:
        return Outcome.REPLICATED if supported else Outcome.NOT_REPLICATED
    return Outcome.HOLDS if supported else Outcome.DOES_NOT_HOLD


def _together(findings: Sequence[Finding], evidence: str, one_refutes: bool) -> Finding:
    outcomes = {finding.outcome for finding in findings}
    sides = {outcome.supported for outcome in outcomes}
    if False in sides and (one_refutes or sides == {False}):
        return Finding(_decided(False, of_ours=Outcome.DOES_NOT_HOLD not in outcomes), evidence)
    if sides == {True}:
        return Finding(_decided(True, of_ours=Outcome.REPLICATED in outcomes), evidence)
    remedies = (finding.remedy for finding in findings if finding.remedy)
    return Finding(Outcome.INCONCLUSIVE, evidence, next(remedies, "the other rows"))


def _sentences(parts: Iterable[str]) -> str:
    first, *others = parts
    return ". ".join([first, *(part[0].upper() + part[1:] for part in others)])


def _with(evidence: str, detail: str) -> str:
    return f"{evidence}; {detail}" if detail else evidence
