"""Follows docs/tutorial.md: its Python goes into draft.py, and each command must print what the page shows."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

from helpers import lemmacheck

PAGE = (Path(__file__).parents[3] / "docs" / "tutorial.md").read_text("utf-8")


def run(command, folder):
    program, *words = shlex.split(command)
    if program == "lemmacheck":
        return lemmacheck(*words, cwd=folder)
    return subprocess.run([sys.executable, "-m", program, *words], cwd=folder, capture_output=True, text=True)


def test_the_tutorial_runs_as_written(tmp_path):
    exit_codes = []
    for language, block in re.findall(r"```(\w+)\n(.*?)```", PAGE, re.DOTALL):
        if language == "python":
            with (tmp_path / "draft.py").open("a", encoding="utf-8") as draft:
                draft.write(block)
            continue
        for entry in block.split("$ ")[1:]:
            command, _, shown = entry.partition("\n")
            done = run(command, tmp_path)
            assert " ".join(shown.split()) in " ".join(done.stdout.split()), done.stdout + done.stderr
            exit_codes.append(done.returncode)
    assert exit_codes == [1, 1, 0, 0, 0, 0, 0, 0, 0]
    assert "draft/lemma-1~sharpened" in (tmp_path / "reports" / "html" / "index.html").read_text("utf-8")
