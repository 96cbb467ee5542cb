"""Compiling LaTeX fragments in the article that they are promised to fit."""

import re
import shutil
import subprocess

import pytest

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def overfull_lines(fragments, folder, size="10pt"):
    """Also insists that they compile, and that no label is used twice."""
    preamble = (
        rf"\documentclass[a4paper,{size}]{{article}}\usepackage[margin=25mm]{{geometry}}"
        r"\usepackage{booktabs,longtable,pdflscape}\begin{document}"
    )
    (folder / "all.tex").write_text("\n".join([preamble, *fragments, r"\end{document}"]), "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    for _ in range(2):  # A longtable learns its widths in the first pass.
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
    assert "multiply defined" not in done.stdout
    return re.findall(r"Overfull .*", done.stdout)
