"""Steps that the layouts of several tables share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.expected.loader import published_column

if TYPE_CHECKING:
    from pandas import DataFrame, Series

NOT_RUN = "not run"
"""The status, in a results frame, of a run that has no result."""


def with_columns(frame: DataFrame, *names: str) -> DataFrame:
    """`frame` with those of `names` that no run has supplied added as missing values."""
    return frame.assign(**{name: float("nan") for name in names if name not in frame})


def joint_status(statuses: Series[str]) -> str:
    """The status of a row that sums up several runs."""
    return NOT_RUN if (statuses == NOT_RUN).all() else "run"


def side_by_side(results: DataFrame, by: str = "method", key: str = "instance") -> DataFrame:
    """One row for each `key`. Each column of the run labelled `X` in `by` becomes `X_column`."""
    import pandas as pd

    parts = {str(label): runs.set_index(key) for label, runs in results.groupby(by, sort=False)}
    wide = pd.concat([part.add_prefix(f"{label}_") for label, part in parts.items()], axis=1)
    rows = results.groupby(key, sort=False)

    def notes(runs: DataFrame) -> str:
        if runs.note.nunique() == 1:
            return str(runs.note.iloc[0])
        return "; ".join(
            f"{x}: {note}" for x, note in zip(runs[by], runs.note, strict=True) if note
        )

    # The copy joins the parts' many blocks, of which pandas would otherwise warn.
    return (
        wide.copy()
        .assign(
            status=rows.status.agg(joint_status),
            note=pd.Series({name: notes(runs) for name, runs in rows}),
        )
        .reset_index()
    )


def by_draw(results: DataFrame, **figures: tuple[Series[float], str]) -> DataFrame:
    """One row for each value of the label `draw`.

    Each figure is a series over some of the rows, and how to sum it up, such as `"mean"`. A draw
    that lacks one of those values has no figure.
    """
    rows = results.groupby("draw", sort=False)
    table = rows.status.agg(joint_status).to_frame()
    for name, (values, how) in figures.items():
        draws = values.astype(float).groupby(results.draw[values.index])
        table[name] = draws.agg(how).where(draws.count() == draws.size())
    return table.assign(note="").reset_index()


def proven(frame: DataFrame, run: str = "") -> Series[float]:
    """The objective where it is proven optimal. `run` is a label of `side_by_side`."""
    prefix = f"{run}_" if run else ""
    return frame[f"{prefix}objective"].where(frame[f"{prefix}status"] == "optimal")


def finished(frame: DataFrame, run: str) -> Series[float]:
    """The objective where no limit ended the run."""
    return frame[f"{run}_objective"].mask(frame[f"{run}_stopped"].astype(bool))


def printed(table: DataFrame, paper: str, name: str, column: str) -> Series[float]:
    """The paper's values in one of its tables, for the `instance` of each of our rows."""
    return table.instance.map(published_column(paper, name, column)).astype(float)


def by_name(*tables: DataFrame) -> DataFrame:
    """Stack the tables, with the instances as the index, which is how claims name rows."""
    import pandas as pd

    return pd.concat(tables).set_index("instance", drop=False).rename_axis(None)


def shortfall(value: Series[float], best: Series[float]) -> Series[float]:
    """How far `value` is below `best`, in percent of it. Rounding error counts as 0."""
    percent = 100 * (best - value) / best.where(best > 0)
    return percent.mask(percent.abs() < 1e-6, 0.0)


def excess(value: Series[float], base: Series[float]) -> Series[float]:
    """How far `value` is above `base`, in percent of it."""
    return 0.0 - shortfall(value, base)


def best_of_seeds(
    results: DataFrame, *keys: str, lowest: bool = True, enough: int = 2**32
) -> DataFrame:
    """The best run of each group, or one that failed, with the number of `seeds` that ran.

    `settled` is the objective once the first `enough` seeds, or all, have run to their end.
    """
    groups = [results[key] for key in keys]
    ran = results.status != NOT_RUN
    ranked = results.assign(
        seeds=ran.groupby(groups).transform("sum").where(ran),
        complete=((ran & ~results.stopped.astype(bool)) | (results.seed >= enough))
        .groupby(groups)
        .transform("all"),
        sound=~results.status.isin(("invalid", "error")),
        group=results.groupby(groups, sort=False).ngroup(),
    ).sort_values(["group", "sound", "objective", "seed"], ascending=[True, True, lowest, True])
    best = ranked.drop_duplicates("group")
    return best.assign(settled=best.objective.where(best.complete)).drop(
        columns=["group", "sound", "complete"]
    )
