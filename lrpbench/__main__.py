"""`python -m lrpbench` is the `lrpbench` command."""

from lrpbench.harness.cli import main

main()
