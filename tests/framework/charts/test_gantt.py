import re
from xml.etree import ElementTree

import pytest

import flexshop
from flexshop import Instance, Job, ScheduledOperation, Setups
from flexshop.model.timeline import timeline

HOSTILE = "</script><img src=x onerror=alert(1)>"
SHOP = Instance(
    [Job(HOSTILE, [{"$x^$": 4}], due=3), Job("B", [{"Saw": 1}, {"$x^$": 4}])],
    setups=[Setups({(HOSTILE, "B"): 2}, by="job")],
    name="<b>shop</b>",
)
ROWS = [(HOSTILE, 1, "$x^$", 0, 4), ("B", 1, "Saw", 0, 1), ("B", 2, "$x^$", 6, 10)]
PLAN = [ScheduledOperation(*row) for row in ROWS]


def test_the_timeline_has_setups_the_critical_path_and_utilisation():
    busy, saw = timeline(SHOP, PLAN)
    assert [(bar.setup, bar.critical) for bar in busy.bars + saw.bars] == [
        (0, True),
        (2, True),
        (0, False),
    ]
    assert (busy.utilisation(10), saw.utilisation(10)) == (0.8, 0.1)


def test_the_page_in_a_browser(page, tmp_path):
    flexshop.gantt(SHOP, PLAN, tmp_path / "chart.html")
    page.goto((tmp_path / "chart.html").as_uri())
    canvas = page.locator("canvas")

    def pixels():
        return canvas.evaluate("c => c.toDataURL()")

    canvas.hover(position={"x": 300, "y": 50})
    details = page.inner_text("#details")
    assert f"Job {HOSTILE}, operation 1\n$x^$: 0 to 4" in details
    assert "lateness 1\nOn the critical path" in details
    canvas.hover(position={"x": 1100, "y": 50})
    assert "Setup before: 2" in page.inner_text("#details")
    assert page.inner_text("h1") == "<b>shop</b>"
    assert page.locator("img, b").count() == 0

    whole = pixels()
    page.click("#zoom-in")
    assert page.inner_text("#range") == "2.5 to 7.5"
    canvas.drag_to(
        canvas, source_position={"x": 250, "y": 50}, target_position={"x": 1200, "y": 50}
    )
    assert page.inner_text("#range") == "0 to 5"
    page.click("#reset")
    assert pixels() == whole
    page.check("#critical")
    assert pixels() != whole


def test_the_page_holds_ten_thousand_operations(page, tmp_path):
    shop = flexshop.generate(jobs=1000, machines=50, operations=10)
    flexshop.gantt(shop, flexshop.solve(shop, iterations=0), tmp_path / "chart.html")
    page.goto((tmp_path / "chart.html").as_uri())
    page.locator("canvas").hover(position={"x": 600, "y": 100})
    assert re.match(r"Job \d+, operation \d+", page.inner_text("#details"))


@pytest.mark.parametrize(
    ("suffix", "start"), [(".png", b"\x89PNG"), (".pdf", b"%PDF"), (".svg", b"<?xml")]
)
def test_pictures(suffix, start, tmp_path):
    pytest.importorskip("matplotlib")
    path = tmp_path / f"chart{suffix}"
    flexshop.gantt(SHOP, PLAN, path)  # $x^$ is no valid formula, so this fails if it is parsed
    assert path.read_bytes().startswith(start)
    if suffix == ".svg":
        assert not [e for e in ElementTree.parse(path).iter() if e.tag.endswith(("}img", "}b"))]
