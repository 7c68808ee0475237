"""The schedules that the manual lists as below the best known values."""

import re

from support import ROOT, SHARED, needs_shared

import flexshop

KEPT = sorted((ROOT / "benchmarks" / "schedules").iterdir())


@needs_shared
def test_the_manual_lists_each_kept_schedule_with_its_checked_makespan():
    manual = (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| \[(\w+)\]\(\S+\) \| \d+ \| \d+ \| (\d+) \|$", manual, re.MULTILINE)
    checked = {}
    for path in KEPT:
        verdict = flexshop.check(next(SHARED.glob(f"instances/*/{path.stem}.*")), path)
        assert not verdict.violations
        checked[path.stem] = verdict.makespan
    assert checked
    assert checked == {name: int(makespan) for name, makespan in rows}
