"""The README's headline figures and verdicts are those of the last full run, which CI keeps in summary.md."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README, SUMMARY = ((ROOT / name).read_text("utf-8") for name in ("README.md", "reports/summary.md"))
ROWS = [line.split(" | ") for line in README.splitlines() if re.match(r"\| .*: `[a-z-]+` \|", line)]
BOTTOM_LINES = SUMMARY.split("\n- ")[1:6]


def test_the_totals_agree():
    totals = re.search(
        r"^(86 numbered.* alone\.) (\d+ substantive findings), (\d+ errata), (\d+ readings)", SUMMARY, re.M
    )
    assert all(part in " ".join(README.split()) for part in totals.groups())


@pytest.mark.parametrize(("row", "bottom_line"), list(zip(ROWS, BOTTOM_LINES, strict=True)), ids=range(5))
def test_each_papers_row_agrees_with_its_bottom_line(row, bottom_line):
    heading = bottom_line.splitlines()[0]
    counts = [re.search(rf"(\d+) proved {how}", heading) for how in ("as printed", "after a repair")]
    assert row[1] == " + ".join(count[1] if count else "0" for count in counts)
    standings = re.findall(r"^  - \w+ ([\d.]+) is (\w+ as printed)", bottom_line, re.M)
    assert standings
    for number, words in standings:
        assert re.search(rf"{re.escape(number)}\b.*?(\w+ as printed)", row[2])[1] == words
