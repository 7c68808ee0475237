import re
from xml.etree import ElementTree

import pytest

import flexshop
from flexshop import Downtime, Instance, Job, Operation, ScheduledOperation, Setups, Shift
from flexshop.charts.layout import lay_out
from flexshop.model.timeline import timeline

HOSTILE = "</script><img src=x onerror=alert(1)>"
SHOP = Instance(
    [Job(HOSTILE, [{"$x^$": 4}], due=3), Job("B", [{"Saw": 1}, {"$x^$": 4}])],
    setups=[Setups({(HOSTILE, "B"): 2}, by="job")],
    name="<b>shop</b>",
)
ROWS = [(HOSTILE, 1, "$x^$", 0, 4), ("B", 1, "Saw", 0, 1), ("B", 2, "$x^$", 6, 10)]
PLAN = [ScheduledOperation(*row) for row in ROWS]

# In hours from Monday 06:00, with shifts of 8. The gear pauses overnight, and the oven must then
# wait for the next shift. The box's setup takes an hour on Wednesday and one on Friday.
OVEN = Operation({"Oven": 7}, name="harden", pausable=False)
WEEK = Instance(
    [
        Job("Gear", [{"Mill": 10}, OVEN]),
        Job("Case", [{"Saw": 1}, Operation({"Bench": 2}, name=2, after=[])], due=-3),
        Job("Box", [{"Oven": 2}], after=["Gear", "Case"], due="2027-05-06"),
    ],
    setups=[Setups({("Gear", "Box"): 2}, by="job")],
    shifts=[Shift("Mon-Fri", "06:00", "14:00")],
    downtime=[Downtime("2027-05-06", "2027-05-06")],
    start="2027-05-03 06:00",
    unit="hours",
)
WEEK_PLAN = [
    ScheduledOperation("Gear", 1, "Mill", 0, 26),
    ScheduledOperation("Gear", "harden", "Oven", 48, 55),
    ScheduledOperation("Case", 1, "Saw", 0, 1),
    ScheduledOperation("Case", 2, "Bench", 0, 2),
    ScheduledOperation("Box", 1, "Oven", 97, 99),
]


def test_the_layout_under_calendars_and_assembly():
    chart = lay_out(WEEK, WEEK_PLAN)
    mill, _, box, saw, bench = chart.blocks
    assert [block.critical for block in chart.blocks] == [True, True, True, False, False]
    assert (mill.pauses, box.setup_spans) == ([(8, 24)], [(55, 56), (96, 97)])
    assert chart.all_closed[:3] == [(8, 24), (32, 48), (56, 96)]
    assert chart.machines[0].utilisation == 10 / 27
    assert (chart.links, {saw.track, bench.track}) == ([(1, 2), (3, 2), (4, 2)], {0, 1})


def test_a_plan_from_before_the_start_is_drawn_whole():
    chart = lay_out(SHOP, [ScheduledOperation(HOSTILE, 1, "$x^$", -3, 1)])
    assert (chart.first, chart.machines[0].utilisation) == (-3, 1)


def test_slack_ends_the_critical_path():
    # The oven would have fitted into Wednesday's shift, so the mill did not hold it up.
    late = [WEEK_PLAN[0], ScheduledOperation("Gear", "harden", "Oven", 96, 103)]
    assert [block.critical for block in lay_out(WEEK, late).blocks] == [False, True]


def test_a_week_in_a_browser(page, tmp_path):
    flexshop.gantt(WEEK, WEEK_PLAN, tmp_path / "chart.html")
    page.goto((tmp_path / "chart.html").as_uri())

    def place(time, track):
        return page.evaluate("([time, track]) => ({x: xOf(time), y: yOf(track)})", [time, track])

    def colour(time, track):
        read = "({x, y}) => [...pen.getImageData(x, y, 1, 1).data.slice(0, 3)]"
        return "#" + bytes(page.evaluate(read, place(time, track))).hex()

    assert page.inner_text("#range") == "Mon 3 May 2027 06:00 to Fri 7 May 2027 09:00"
    assert [18, "00:00", "Tue 4 May 2027"] in page.evaluate("ticks()")
    gear = colour(1, 0.2)
    assert [colour(14, 0.5), colour(14, 0.2), colour(70, 0.5)] == [gear, "#e9ebee", "#e9ebee"]
    page.locator("canvas").hover(position=place(14, 0.5))
    assert "08:00 (10 h)\nPaused for 16 h\nFeeds: Gear harden" in page.inner_text("#details")

    page.check("#by-job")
    assert "3 jobs, 2 late" in page.inner_text("#summary")
    assert colour(93, 3.95) == "#c62828"
    page.locator("canvas").hover(position=place(98, 3.5))
    details = page.inner_text("#details")
    assert "After: Gear harden, Case 1, Case 2" in details
    assert "due Thu 6 May 2027 24:00, lateness 9 h" in details
    with_arrows = page.evaluate("canvas.toDataURL()")
    page.uncheck("#feeds")
    assert page.evaluate("canvas.toDataURL()") != with_arrows

    # Half a year hides the nights until they can be told apart.
    long = [ScheduledOperation("Gear", 1, "Mill", 0, 4400)]
    flexshop.gantt(WEEK, long, tmp_path / "chart.html", by="job")
    page.reload()
    assert page.is_checked("#by-job")
    assert "Zoom in" in page.inner_text("#detail")
    assert page.evaluate("visible(blocks[0].pauses).length") == 26 + 1  # weekends, and the holiday
    page.dblclick("#zoom-in")
    assert page.inner_text("#detail") == ""


def test_a_picture_by_job_marks_dates_and_lateness(tmp_path):
    pytest.importorskip("matplotlib")
    flexshop.gantt(WEEK, WEEK_PLAN, tmp_path / "chart.svg", by="job")
    texts = re.findall("<!-- (.*) -->", (tmp_path / "chart.svg").read_text())
    assert {"Box  +9 h", "Tue 04", "closed", "paused", "feeds", "due date", "late"} <= set(texts)
    with pytest.raises(flexshop.InputError, match="did you mean 'job'"):
        flexshop.gantt(WEEK, WEEK_PLAN, tmp_path / "chart.svg", by="jobs")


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


LOADED = flexshop.Instance(
    [[{"Mill": 10}], [{"Saw": 6}]],
    machines=[flexshop.Machine(name, needs=[flexshop.Need("Ann", 2)]) for name in ("Mill", "Saw")],
    resources=["Ann", flexshop.Resource("Crane", 2)],
)
LOADED_PLAN = [
    ScheduledOperation(1, 1, "Mill", 2, 12, ("Ann",)),
    ScheduledOperation(2, 1, "Saw", 0, 6, ("Ann",)),
]


def test_a_resource_has_a_row_with_its_part_of_each_operation(tmp_path):
    chart = lay_out(LOADED, LOADED_PLAN).by_resource()
    assert [(row.name, row.utilisation) for row in chart.machines] == [
        ("Ann", 4 / 12),
        ("Crane #1", 0),
    ]
    assert [(block.start, block.end, block.critical) for block in chart.blocks] == [
        (0, 2, True),
        (2, 4, True),
    ]
    with pytest.raises(flexshop.InputError, match="the shop has none"):
        flexshop.gantt(SHOP, PLAN, tmp_path / "chart.html", by="resource")


def test_the_view_by_resource_in_a_browser(page, tmp_path):
    flexshop.gantt(LOADED, LOADED_PLAN, tmp_path / "chart.html", by="resource")
    page.goto((tmp_path / "chart.html").as_uri())
    page.locator("canvas").hover(position=page.evaluate("({x: xOf(3), y: yOf(0.5)})"))
    assert "Mill: 2 to 12 (10)\nWith Ann (at first)" in page.inner_text("#details")
    page.locator("canvas").hover(position=page.evaluate("({x: xOf(8), y: yOf(0.5)})"))
    assert page.is_hidden("#details")
