"""Arguments and options that several commands share."""

import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

InstanceName = Annotated[
    str, Argument(metavar="INSTANCE", help="A file, SET/NAME, or a NAME that is unique.")
]
StoreFolder = Annotated[Path, Argument(metavar="DIR", help="The folder of an earlier --out.")]
Data = Annotated[
    Path | None,
    Option(metavar="DIR", help="A folder of benchmark files, searched before $LRPBENCH_DATA."),
]
MemoryLimit = Annotated[int, Option(metavar="MB", help="Memory for one run.")]
Jobs = Annotated[
    int | None, Option(min=1, max=4096, metavar="N", help="Runs at a time. Default: one a core.")
]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Plugins = Annotated[
    list[Path] | None,
    Option("--plugin", metavar="FILE.py", help="A file of your own algorithms. May be repeated."),
]
Parameters = Annotated[
    list[str] | None,
    Option("--param", metavar="KEY=VALUE", help="A parameter of the algorithm. May be repeated."),
]


def load_plugins(paths: Iterable[Path] | None) -> None:
    from lrpbench.algorithms.plugins import load_plugin

    # Standard output is for results, whatever a plug-in prints as it loads.
    with redirect_stdout(sys.stderr):
        for path in paths or ():
            load_plugin(path)
