"""People and tools as planners list them."""

import pytest

import flexshop
from flexshop import InputError
from flexshop.model.resources.staffing import ways_of

H = "job,op,machine,time"
AB = f"{H} / A,1,Saw,3 / A,2,Mill,4"
DATED = "start,2027-01-04 06:00 / unit,hours"
PEOPLE = "name,skills / Ann,weld;turn / Bo,turn / Cy,"


def beside(header, *cells):
    return " / ".join(map(",".join, zip(AB.split(" / "), (header, *cells), strict=True)))


def brief(shop):
    """Spell each step as `machine time need+need`, where `Ann/Bo:2` is one of them for 2."""

    def need(n):
        return "/".join(map(str, n.resources)) + f":{n.length}" * bool(n.length)

    return ", ".join(
        "|".join(
            f"{way.machine} {time} {'+'.join([*map(str, crew), *map(need, way.needs)])}".strip()
            for way in ways_of(shop, step)
            for crew, time in way.modes.items()
        )
        for _, step in shop.operations()
    )


READ = [
    (beside("Operator", "Ann", "Ann"), "Saw 3 Ann, Mill 4 Ann"),
    (beside("Operator", "Ann or Bo", "Ann + Bo"), "Saw 3 Ann/Bo, Mill 4 Ann+Bo"),
    (beside("Operator", "Ann/Bo", "Ann"), "Saw 3 Ann/Bo, Mill 4 Ann"),
    (beside("Operator ID", "1042", "auto"), "Saw 3 1042, Mill 4"),
    (beside("Operator ID,Operator name", "7,Ann", "8,Bo"), "Saw 3 7, Mill 4 8"),
    (beside("Mould,Fixture", "M7,", "M7,F1"), "Saw 3 M7, Mill 4 M7+F1"),
    (beside("Operator,Tool,Attended", "Ann,T1,1", "Ann,,yes"), "Saw 3 Ann:1+T1, Mill 4 Ann"),
    (beside("Operator,Attended", "Ann,no", "Ann for 2,"), "Saw 3, Mill 4 Ann:2"),
    (f"{H},worker / A,1,Saw,3,Ann / A,1,Saw,5,Bo", "Saw 3 Ann|Saw 5 Bo"),
    (f"{H},worker,attended / A,1,Saw,3,Ann,1 / A,1,Saw,3,Bo,1", "Saw 3 Ann/Bo:1"),
    (f"{H},worker,tool / A,1,Saw,3,Ann,T / A,1,Mill,5,Bo,", "Saw 3 Ann+T|Mill 5 Bo"),
    ({"Plan": beside("Skill", "weld", "Turn"), "Operators": PEOPLE}, "Saw 3 Ann, Mill 4 Ann/Bo"),
    (
        {"Plan": beside("Operators", "2", "turn"), "Staff": PEOPLE},
        "Saw 3 Ann/Bo/Cy+Ann/Bo/Cy, Mill 4 Ann/Bo",
    ),
    (
        {"Plan": AB, "Operators": "name,machines / Ann,Saw;Mill / Bo,Mill"},
        "Saw 3 Ann, Mill 4 Ann/Bo",
    ),
    ({"Plan": AB, "Resources": "name,count,machines / Crew,6,all"}, "Saw 3 Crew, Mill 4 Crew"),
    ({"Plan": AB, "Skills": "Employee,Saw,Mill / Ann,x,x / Bo,,x"}, "Saw 3 Ann, Mill 4 Ann/Bo"),
    ({"Plan": AB, "Operators": "name,skills / Ann,Saw / Bo,Mill"}, "Saw 3 Ann, Mill 4 Bo"),
    (
        {"Plan": beside("Operator", "Bo", ""), "Operators": "name,machines / Ann,all / Bo,Mill"},
        "Saw 3 Bo, Mill 4 Ann/Bo",
    ),
    (
        {
            "Plan": AB,
            "Machines": "machine,skill,attended / Saw,turn,1 / Mill,,",
            "Operators": PEOPLE,
        },
        "Saw 3 Ann/Bo:1, Mill 4",
    ),
    ({"Plan": beside("Operator", "7", "Ann"), "Staff": "Name,ID / Ann,7"}, "Saw 3 Ann, Mill 4 Ann"),
    # As released: none of these says anything about people that a plan can use.
    (beside("Skill level,Operators", "3,2", "1,1"), "Saw 3, Mill 4"),
    ({"Plan": AB, "Staff": "Name,Shift,Phone / Ann,Early,12"}, "Saw 3, Mill 4"),
    ({"Plan": AB, "Resources": "Resource,Count / Saw,2 / Mill,1"}, "Saw 1 3|Saw 2 3, Mill 4"),
    ("job,op,Mould,Paint / A,1,3, / A,2,,4", "Mould 3, Paint 4"),
]


@pytest.mark.parametrize(("table", "shop"), READ)
def test_it_is_read_as_meant(read, table, shop):
    assert brief(read(table)) == shop


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            {"Plan": beside("Operator", "Ann", "Anne"), "Operators": PEOPLE},
            "row 3.*'Anne' is unknown.*'Ann'",
        ),
        (
            {"Plan": beside("Skill", "weld", "paint"), "Operators": PEOPLE},
            "row 3.*nobody has the skill",
        ),
        ({"Plan": beside("Tool", "T", "T"), "Tools": "name,count / T,0"}, "row 2.*at least 1"),
        (beside("Operator", "Ann", "Ann + Ann"), "3.*not that many"),
        (beside("Operator", '"Smith, J"', "Ann"), "--assume lists=whole"),
        (beside("Tool", '"T1, T2"', "T1"), "--assume tools=any"),
        (f"{H},worker / A,1,Saw,3,Ann / A,1,Saw,5,Ann", "two durations on Saw"),
        (
            {
                "Plan": beside("Skill", "weld", ""),
                "Operators": "name,skills,machines / Ann,weld,Mill / Bo,,Saw",
            },
            "row 2.*none of Ann can run Saw",
        ),
        ({"Plan": AB, "Operators": "name,machines,shift / Ann,Saw,Early"}, "looks like a calendar"),
        (
            {
                "Plan": beside("Operator", "", "Ann"),
                "Settings": DATED,
                "Shifts": "machine,days,from,to / ,Mon-Fri,6,14 / Ann,Mon-Fri,14,22",
            },
            "row 3.*never there while Mill is open",
        ),
    ],
)
def test_it_is_refused_with_its_row(read, table, message):
    with pytest.raises(InputError, match=message):
        read(table)


def test_a_list_of_tools_is_read_as_the_user_says(read):
    table = beside("Tool", '"T1, T2"', "T1")
    assert brief(read(table, assume={"tools": "all"})) == "Saw 3 T1+T2, Mill 4 T1"
    assert brief(read(table, assume={"tools": "any"})) == "Saw 3 T1/T2, Mill 4 T1"


@pytest.mark.parametrize("header", ["machine", "operator", "Who"])
def test_a_calendar_s_row_for_a_person_is_not_for_the_machines(read, header):
    rows = {
        "Shifts": f"{header},days,from,to / Ann,Mon,6,9",
        "Holidays": f"{header},date / Ann,2027-01-11",
    }
    shop = read({"Plan": beside("Operator", "Ann", ""), "Settings": DATED, **rows})
    assert [(row.machines, row.resources) for row in (*shop.shifts, *shop.downtime)] == [
        ((), ("Ann",))
    ] * 2


def test_people_may_stand_among_the_machines(read):
    shop = read(
        {
            "Plan": beside("Operator", "Crew", ""),
            "Resources": "resource,count / Saw,1 / Mill,1 / Crew,3",
        }
    )
    assert (shop.resources, len(shop.machines)) == ((flexshop.Resource("Crew", 3),), 2)


def test_a_sheet_of_people_that_is_not_used_says_how_to_use_it(read):
    read({"Plan": AB, "Operators": "name,count / Operator,6"})
    assert "give it a column 'machines'" in str(read.warnings[0].message)
