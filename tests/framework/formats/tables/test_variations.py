"""Tables as planners write them. Each is read as the shop that it means, or refused with a flag."""

import re
import shlex
from datetime import date, datetime, time, timedelta

import pytest
from small_tables import AB, DATED, SHOP, H, beside, brief, under

from flexshop import InputError

HEADERS = [
    "Fertigungsauftrag,Vorgang,Arbeitsplatz,Bearbeitungszeit [min]",
    "Auftrags-Nr.,AG,Maschine,Dauer in Minuten",
    "N° OF,Opération,Poste de charge,Durée (h)",
    "Orden de fabricación,Operación,Centro de trabajo,Tiempo de proceso",
    "Ordem,Operação,Máquina,Duração prevista",
    "Commessa,Fase,Macchina,Tempo di lavorazione",
    "Nr zlecenia,Nr operacji,Stanowisko,Czas [min]",
    "İş Emri No,İŞLEM,Tezgah,Süre (dk)",
    "订单号,工序号,设备名称,加工时间（分钟）",  # noqa: RUF001
    "AUFNR,VORNR,ARBPL,Std. Processing Time",
    "Manufacturing Order,Work Order,Work Center,Expected Duration",
    "Reference,Work Orders/Operation,Work Orders/Work Center,Work Orders/Expected Duration",
    "ID,Sequence ID (Operations),Workstation (Operations),Operation Time (Operations)",
    "work_order,operation,workstation,time_in_mins",
    "Job #,Op #,Machine Group,Machine Hours",
    "JobID,TaskID,MachineID,ProcessingTime",
    "Part No,Op No,Machine(s),Est. hours",
    "Job,Step,Resource,Time per lot (min)",
]

READ = [
    *((under(header), SHOP) for header in HEADERS),
    # quantities and setups
    (under("job,op,machine,min/pc"), SHOP),
    (beside("qty", "9", "9", "2"), SHOP),
    (beside("Qty", "2", "", "3").replace("time", "Time per piece"), "A: Saw 6, Mill 8; B: Mill 15"),
    ("Job,Op,Machine,Pcs,Minutes each / A,1,Saw,4,2.5", "A: Saw 10"),
    ("Job,Op,Machine,Lot size,Setup (h),Run (s/pc) / A,1,Saw,10,0.5,30", "A: Saw 2100"),
    ("Auftrag;AG;Maschine;Menge;Rüstzeit;Stückzeit / A;1;Saw;1.000;15;0,5", "A: Saw 515"),
    ("Auftrag;AG;Maschine;Menge;Zeit je Stück / A;1;Saw;4;2", "A: Saw 8"),
    ("Job,Op,Machine,Qty,Hours per 100 pcs / A,1,Saw,50,3", "A: Saw 1.5"),
    ("Job,Op,Machine,Qty,Rate (pcs/h) / A,1,Saw,50,20", "A: Saw 2.5"),
    ("Job,Op,Machine,Qty,Parts per hour / A,1,Saw,50,20", "A: Saw 2.5"),
    ("Job,Op,Machine,Qty,Unit time,Total time / A,1,Saw,5,2,10", "A: Saw 10"),
    ("Job,Op,Machine,Qty,UoM,Time/unit / A,1,Saw,5 pcs,EA,2", "A: Saw 10"),
    ("Job,Op,Machine,Setup,Run,Total time / A,1,Saw,5,2,7", "A: Saw 7"),
    ("Job,Op,Machine,Set-up hrs,Run hrs / A,1,Saw,-,2 / A,2,Mill,1,2", "A: Saw 2, Mill 3"),
    (
        "AUFNR,VORNR,ARBPL,MGVRG,BMSCH,VGW01,VGE01,VGW02,VGE02 / A,10,Saw,50,10,1,H,2,MIN",
        "A: Saw 70",
    ),
    (
        "Job,Op,Qty,Saw (min/pc),Mill (min/pc) / A,1,4,2,3 / A,2,4,,1",
        "A: Saw (min/pc) 8|Mill (min/pc) 12, Mill (min/pc) 4",
    ),
    ("Job,Op,Setup,Saw,Mill / A,1,1,2,3 / A,2,,,1", "A: Saw 3|Mill 4, Mill 1"),
    ("工件,工序,机器,数量,单件工时 / A,1,Saw,３,２", "A: Saw 6"),  # noqa: RUF001
    # units
    (
        f"{H} / A,1,Saw,12 min / A,2,Mill,1.5 h / B,1,Saw,1h30 / B,2,Mill,1 h 5 min",
        "A: Saw 12, Mill 90; B: Saw 90, Mill 65",
    ),
    (f"{H} / A,1,Saw,0:01:30 / A,2,Mill,1:00", "A: Saw 90, Mill 3600"),
    (f"{H} (mm:ss) / A,1,Saw,1:30", "A: Saw 90"),
    (f"{H} (h) / A,1,Saw,2 / A,2,Mill,30 min", "A: Saw 120, Mill 30"),
    (f"{H} (min),due (h) / A,1,Saw,2,1", "A due 60: Saw 2"),
    ("job,op,machine,hours,minutes / A,1,Saw,2, / A,2,Mill,,30", "A: Saw 120, Mill 30"),
    ("job,op,Saw (min),Oven (h) / A,1,5, / A,2,,2", "A: Saw (min) 5, Oven (h) 120"),
    ("job,op,Press (S),Press (M) / A,1,5, / A,2,,2", "A: Press (S) 5, Press (M) 2"),
    (f"{H} (min),Wait after (h) / A,1,Saw,2,1 / A,2,Mill,3,", "A: Saw 2 wait 60, Mill 3"),
    # machines
    (f"{H} / A,1,M1/M2,3 / B,1,M1;M3,4", "A: M1 3|M2 3; B: M1 4|M3 4"),
    (f"{H} / A,1,Saw or Laser,3 / B,1,Saw or Laser,4", "A: Saw 3|Laser 3; B: Saw 4|Laser 4"),
    (f'{H} / A,1,"1,2",3 / B,1,2,4', "A: 1 3|2 3; B: 2 4"),
    (f"{H} / A,1,M1 M2,3", "A: M1 3|M2 3"),
    (f"{H} / A,1,Press 1/2,3 / B,1,Press 2,4", "A: Press 1 3|Press 2 3; B: Press 2 4"),
    (f"{H} / A,1,\"['M1', 'M2']\",3", "A: M1 3|M2 3"),
    (f'{H} / A,1,"Lathe, large",3 / B,1,"Lathe, large",4', "A: Lathe, large 3; B: Lathe, large 4"),
    (f'{H} / A,1,"Mill (Haas, old)",3 / B,1,Mill,4', "A: Mill (Haas, old) 3; B: Mill 4"),
    (f'{H} / A,1,"M1, M2","3, 4" / A,2,M1,5', "A: M1 3|M2 4, M1 5"),
    ('job,op,machines / A,1,"M1:3, M2:4" / A,2,M1(5)', "A: M1 3|M2 4, M1 5"),
    (
        beside("Alt 1,Alt 2", "Laser,Jet", ",", "-,Jet"),
        "A: Saw 3|Laser 3|Jet 3, Mill 4; B: Mill 5|Jet 5",
    ),
    (
        beside("Backup machine,Backup time", "Laser,7", ",", "Saw,"),
        "A: Saw 3|Laser 7, Mill 4; B: Mill 5|Saw 5",
    ),
    (beside("Ausweichmaschine", "Laser", "", ""), "A: Saw 3|Laser 3, Mill 4; B: Mill 5"),
    (
        "Job,Op,Machine 1,Time 1,Machine 2,Time 2 / A,1,Saw,3,Mill,4 / A,2,Mill,5,,",
        "A: Saw 3|Mill 4, Mill 5",
    ),
    ("Job,Op,Time,Saw,Mill / A,1,3,x,x / A,2,4,,x", "A: Saw 3|Mill 3, Mill 4"),
    (beside("No. of machines", "2", "1", "1"), "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5"),
    ({"Plan": AB, "Work centers": "Name,Qty / Saw,2"}, "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5"),
    (
        {"Plan": AB, "Machines": "Machine,Group / S1,Saw / S2,Saw / Mill,"},
        "A: S1 3|S2 3, Mill 4; B: Mill 5",
    ),
    (
        {"Plan": AB, "Machines": "Work center,Machine / Saw,S1 / Saw,S2"},
        "A: S1 3|S2 3, Mill 4; B: Mill 5",
    ),
    (
        {"Plan": AB, "Machine groups": "Group,Machines / Saw,S1; S2"},
        "A: S1 3|S2 3, Mill 4; B: Mill 5",
    ),
    ({"Plan": AB, "Machines": "Machine,Capacity,Cost / Saw,1,80"}, SHOP),
    (f"{H} / A,1,Ｍ１,3 / B,1,M1,4", "A: M1 3; B: M1 4"),  # noqa: RUF001
    # steps and jobs
    (f"{H} / A,Op 100,Mill,4 / A,Op 20,Saw,3", "A: Saw 3, Mill 4"),
    (f"{H} / A,20 - Mill,Mill,4 / A,10 - Saw,Saw,3", "A: Saw 3, Mill 4"),
    (f"{H} / A,20,Mill,4 / A,10a,Jig,1 / A,10,Saw,3", "A: Saw 3, Jig 1, Mill 4"),
    (f'{H} / A,"O1,2",Mill,4 / A,"O1,1",Saw,3', "A: Saw 3, Mill 4"),
    (f"{H} / A,２０,Mill,4 / A,１０,Saw,3", "A: Saw 3, Mill 4"),  # noqa: RUF001
    (f"{H} / A,Wash,Tank,1 / A,Cut,Saw,3 / A,Wash,Tank,2", "A: Tank 1, Saw 3, Tank 2"),
    (f"{H},Reihenfolge / A,Wash,T2,2,3 / A,Cut,Saw,3,2 / A,Wash,T1,1,1", "A: T1 1, Saw 3, T2 2"),
    ("Part,Order,Machine,Time / A,2,Mill,4 / A,1,Saw,3 / B,1,Mill,5", SHOP),
    ("Order,Sequence,Activity,Work center,Time / A,0,20,Mill,4 / A,0,10,Saw,3", "A: Saw 3, Mill 4"),
    (beside("Order", "7", "7", "7"), SHOP),
    (beside("Part", "Lid", "Lid", "Lid"), SHOP),
    ("Part,Lot,Op,Machine,Time / P,1,10,Saw,3 / Q,1,10,Mill,4", "1/P: Saw 3; 1/Q: Mill 4"),
    # predecessors
    (beside("Depends on", "", "", "A"), "A: Saw 3, Mill 4; B after [A]: Mill 5"),
    (beside("Goes into", "B", "B", ""), "A: Saw 3, Mill 4; B after [A]: Mill 5"),
    (beside("Predecessor", "B", "B", "-"), "A after [B]: Saw 3, Mill 4; B: Mill 5"),
    (beside("Predecessor", "-", "-", "A/1"), "A: Saw 3, Mill 4; B: Mill 5 after [(A, 1)]"),
    (beside("after", "", "B", ""), "A: Saw 3, Mill 4 after [1, (B, 1)]; B: Mill 5"),
    (
        f'{H},Predecessors / A,a,M,1, / A,b,N,2, / A,c,M,3,"a, b"',
        "A: M 1, N 2 after [], M 3 after [a, b]",
    ),
    (
        f'{H},after / A,a,M,1, / A,b,N,2,- / A,c,M,3,"a, b"',
        "A: M 1, N 2 after [], M 3 after [a, b]",
    ),
    (f"{H},Predecessor / A,T1,M,1, / B,T2,N,2,T1", "A: M 1; B: N 2 after [(A, T1)]"),
    (
        {"Plan": AB, "Jobs": "job,due,weight,after / B,9,2,A"},
        "A: Saw 3, Mill 4; B after [A] due 9 weight 2: Mill 5",
    ),
    # layouts
    ("Job,Stage 2,Stage 1,Total / A,4,3,7 / B,5,,5", "A: Stage 1 3, Stage 2 4; B: Stage 2 5"),
    ("Order,1. Saw,2. Mill,Due / A,3,4,9 / B,-,5,", "A due 9: Saw 3, Mill 4; B: Mill 5"),
    ("Job,Op1 time,Op2 time / A,3,4", "A: Op1 time 3, Op2 time 4"),
    ("Job,Op1 Machine,Op1 Time,Op2 Machine,Op2 Time / A,Saw,3,Mill,4 / B,Mill,5,,", SHOP),
    ("Job,Step 2,Time 2,Step 1,Time 1 / A,Mill,4,Saw,3 / B,-,0,Mill,5", SHOP),
    ("Job,Route / A,Saw (3) > Mill (4) / B,Mill (5)", SHOP),
    ('Job,Routing,Times / A,Saw-Mill,"3,4" / B,Mill,5', SHOP),
    ("Job,Machine,Time / A,Saw -> Mill,3;4 / B,Mill,5", SHOP),
    ({"Machines": ",O1,O2 / A,Saw,Mill / B,Mill,", "Times": ",O1,O2 / B,5, / A,3,4"}, SHOP),
    (
        {
            "Routing": "Job,1st,2nd / A,Saw,Mill / B,Mill,",
            "Processing times": "Job,Mill,Saw / A,4,3 / B,5,",
        },
        SHOP,
    ),
    ({"Sequence": "2,1 / 1,2", "Times": "3,4 / 5,6"}, "1: 2 3, 1 4; 2: 1 5, 2 6"),
    (
        {
            "Orders": "Order,Item,Qty,Due / X,B,2,9 / Y,B,3,",
            "Routing": under("Item,Op,Machine,min/pc"),
        },
        "X due 9: Mill 10; Y: Mill 15",
    ),
    (
        {"Sheet1": under("Product,Op,Machine,Time"), "Sheet2": "Order,Product / X,A / X,B"},
        "X/A: Saw 3, Mill 4; X/B: Mill 5",
    ),
    (
        {"Routes": under("Part,Op,Machine,Time each"), "Demand": "Part,Qty / A,1 / B,2 / B,3"},
        "A: Saw 3, Mill 4; B: Mill 10; B (2): Mill 15",
    ),
    (
        {
            "Routing": "Product,Op,Machine,Time / 1,1,Saw,3 / 2,1,Mill,4",
            "Orders": "Order,Product / 1,2 / 2,2",
        },
        "1: Mill 4; 2: Mill 4",
    ),
    (
        {"Routing": "Product,Op,Saw,Mill / P,1,3, / P,2,,4", "Orders": "Job,Product / A,P"},
        "A: Saw 3, Mill 4",
    ),
    (
        {
            "Plan": "Order,Part,Op,Machine,Time / S,P,1,Saw,3 / S,Q,1,Saw,4",
            "Orders": "Order,Due / S,9",
        },
        "S/P due 9: Saw 3; S/Q due 9: Saw 4",
    ),
    (
        '{"job": "A", "op": 1, "machine": ["Saw", "Mill"], "time": 3}\n'
        '{"job": "B", "op": 1, "machine": "Saw", "time": 4}',
        "A: Saw 3|Mill 3; B: Saw 4",
    ),
    (
        '{"jobs": [{"name": "A", "due": 9, "operations": '
        '[{"machine": "Saw", "duration": 3}, {"machine": "Mill", "duration": 4}]}]}',
        "A due 9: Saw 3, Mill 4",
    ),
    ('{"rows": [{"job": "A", "op": 1, "machine": "Saw", "time": 3}]}', "A: Saw 3"),
    ('[{"job": "A", "op": 1, "machines": {"Saw": 3, "Mill": 4}}]', "A: Saw 3|Mill 4"),
    ("Job,Step 2,Step 1 / A,Mill (4),Saw (3) / B,-,Mill: 5", SHOP),
    ("Job,Op 1 (min),Op 2 (h) / A,3,4", "A: Op 1 (min) 3, Op 2 (h) 240"),
    ("Job,Op,Machine,Qty,Per-piece time / A,1,Saw,4,2", "A: Saw 8"),
    (
        {"Job times": "Job,Op 1,Op 2 / A,5,7", "Job sequence": "Job,Op 1,Op 2 / A,2,1"},
        "A: 2 5, 1 7",
    ),
    (
        {"Plan": AB, "Machine list": "Machine,Count / Saw,2"},
        "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5",
    ),
    (
        {"Routing": under("Part,Op,Machine,Time"), "Customer orders": "Order,Part / X,B"},
        "X: Mill 5",
    ),
    ("Job,Phases / A,Saw[3] -> Mill[4] / B,Mill[5]", SHOP),
    ("Job,Op,Machine,Units,Time (pc) / A,1,Saw,4,2", "A: Saw 8"),
    (f"{H} / A,2nd,Mill,4 / A,1st,Saw,3", "A: Saw 3, Mill 4"),
    (f"{H} / A,J1_O9,Saw,3 / A,J1_O10,Mill,4", "A: Saw 3, Mill 4"),
    (f"{H} / A,1,Press\u00a01,3 / B,1,Press 1,4", "A: Press 1 3; B: Press 1 4"),
    ("Job,Op,Machine A,Machine B,Time / A,1,Saw,Mill,3", "A: Saw 3|Mill 3"),
    ("order_id,routing_id,op,eligible_machine_ids,minutes / A,R-1,1,M-1;M-2,3", "A: M-1 3|M-2 3"),
    # harmless extras
    (beside("Material", "steel", "paint", "steel"), SHOP),
    (f"{H},Option / A,1,M1,3,1 / A,1,M2,4,2 / A,2,M3,5,1", "A: M1 3|M2 4, M3 5"),
    (f"{H},Alternate / A,1,M1,3, / A,1,M2,4,yes", "A: M1 3|M2 4"),
    (f"{H},Operator / A,1,M1,3,Ann / A,1,M2,4,Bo / A,2,M3,5,Ann", "A: M1 3|M2 4, M3 5"),
    (beside("Signed off,Open qty,Ship to", *["Ann,3,York"] * 3), SHOP),
    ({"Plan": AB, "Machines": "No,Machine,Year / 1,Saw,1999 / 2,Mill,2020"}, SHOP),
    (
        {
            "Plan": AB,
            "Settings": DATED,
            "Shifts": "Shift,Days,Shift start,Shift end,Hours / Early,Mon,6,14,8",
        },
        SHOP,
    ),
    (beside("Customer,Order date,Cost,Actual time", *["Ltd,2027-01-04,9,2"] * 3), SHOP),
    (beside("Week,Weight (kg),Operator,Tool", *["12,4.5,Ann,T7"] * 3), SHOP),
    (beside("Start,End,Status", "0,3,ok", "3,7,ok", "7,12,ok"), SHOP),
    (beside("Queue time,Scrap,Material", *["0,0,steel"] * 3), SHOP),
    (beside("Note", '"two\nlines, with a comma"', '12" pipe', ""), SHOP),
    ("Job,Op,Colour code,Saw,Mill / A,1,7,3, / A,2,7,,4 / B,1,2,,5", SHOP),
    ({"Plan": AB, "Summary": "Machine,Hours / Saw,3", "Phone": "Name,No / Ann,12"}, SHOP),
]

# The table, a part of the refusal, and the shop that its first flag gives, if it has one.
REFUSED = [
    (under("Pièce à faire,Nº,Aggregat,Bedarf"), "among Pièce à faire, Nº, Aggregat, Bedarf", None),
    (under("Tilaus,Vaihe,Kone,Kesto"), r"job=HEADER .* Tilaus \(A, B\)", None),
    ("A,1,Saw,3 / A,2,Mill,4 / B,1,Mill,5", "no header", None),
    ("job,op,Machine used,Time it takes / A,1,1,3 / A,2,2,4", "no column", None),
    ("job,op,Kone,Kesto,Kpl / A,1,Saw,3,5 / A,2,Mill,4,5", "no column is named 'machine'", None),
    ("Job,Op,Machine,Qty,Cycle time / A,1,Saw,4,2", "one piece or for the lot", "A: Saw 8"),
    ("Job,Op,Machine,Aantal,min/pc / A,1,Saw,4,2", "quantity=HEADER: Aantal", None),
    ("Job,Op,Machine,Batch,min/pc / A,1,Saw,4,2", "quantity=HEADER: Batch", None),
    ("Job,Op,Machine,Qty,Time (min/kg) / A,1,Saw,4,2", "no column is named 'duration'", None),
    ("Job,Op,Machine,Qty,Lot size,min/pc / A,1,Saw,4,9,2", "both give the quantity", "A: Saw 8"),
    ("Job,Op,Machine,Qty,min/pc / A,1,Saw,,2 / B,1,Saw,1,2", "line 2: .* no quantity", None),
    ("Job,Op,Machine,Qty,min/pc,Duration / A,1,Saw,4,2,5", "different times", None),
    ("job,op,machine,hours,minutes / A,1,Saw,2,30", "for their sum", None),
    (beside("Labor hours", "1", "1", "1"), "looks like a time.* ROLE=", None),
    (beside("Cooling", "9", "", ""), "looks like a wait", "A: Saw 3 wait 9, Mill 4; B: Mill 5"),
    (beside("Extra", "10 min", "", ""), "looks like a time", None),
    (beside("Yield", "80%", "100%", "100%"), "a factor", None),
    (beside("Machines needed", "2", "1", "1"), "machines", None),
    (beside("Also on", "Mill", "", ""), "another machine", "A: Saw 3|Mill 3, Mill 4; B: Mill 5"),
    (
        beside("Resource", "Mill", "", ""),
        "both name machines",
        "A: Saw 3|Mill 3, Mill 4; B: Mill 5",
    ),
    (beside("Parent", "B", "B", ""), "what must wait", "A: Saw 3, Mill 4; B after [A]: Mill 5"),
    (beside("Link", "", "", "A"), "done first", "A: Saw 3, Mill 4; B after [A]: Mill 5"),
    (beside("Start date", *["2027-01-04"] * 3), "earliest start", None),
    (beside("due", "14:00", "", ""), "on which day", None),
    (f"{H},Secondary machine / A,1,S,3,L", "another machine", "A: S 3|L 3"),
    (beside("Count", "2", "1", "1"), "count of machines", "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5"),
    (f"{H} / A,second,Mill,4 / A,first,Saw,3", "steps=numbered", "A: Saw 3, Mill 4"),
    ({"Plan": AB, "Distances": "From,To,Minutes / Saw,Mill,4"}, "transport=Distances", SHOP),
    (beside("due", "#N/A", "", ""), "#N/A", None),
    (beside("after", "", "", "C"), "line 4: .* unknown job or operation 'C'", None),
    (beside("after", "B", "", "A"), r"line \d: .* cycle: ", None),
    (beside("weight", "-1", "-1", "2"), "line 2: the weight is -1", None),
    (f"{H},Predecessor / 1,1,M,1, / 2,1,M,1, / 2,2,M,1,1", "a job or an operation", None),
    (
        f'{H},after / A,a,M,1, / A,b,N,2, / A,c,M,3,"a, b"',
        "empty-after",
        "A: M 1, N 2, M 3 after [a, b]",
    ),
    (f"{H} / A,1,Saw,90 / A,2,Mill,2 h", "--unit minutes", "A: Saw 90, Mill 120"),
    (f"{H},wait (h) / A,1,Saw,9,1", "--unit minutes", "A: Saw 9 wait 60"),
    (f"{H},Unit / A,1,Saw,2,H / A,2,Saw,2,shifts", "line 3: 'shifts' is no unit", None),
    (
        f'{H} / A,1,"Saw, Laser",3 / B,1,"Saw, Laser",4',
        "lists=split",
        "A: Saw 3|Laser 3; B: Saw 4|Laser 4",
    ),
    (f"{AB} / B,2,Saw + Mill,1", "not one machine", None),
    (f"{H} / A,1,M1,1 / A,2,M3,1 / B,1,M1-M3,1", "not one machine", None),
    (f"{AB} / B,2,any,1", "names no machine", None),
    (f'{H} / A,1,"M1, M2","3,5"', "or one decimal", "A: M1 3|M2 5"),
    (f"{H} / A,P400,Belt,1 / A,P120,Disc,2", "steps=numbered", "A: Disc 2, Belt 1"),
    (f"{H} / A,20,M,1 / A,Test,N,2 / A,10,M,3", "with and without numbers", None),
    (f"{H},Nr / A,Weld,Jig,1,2 / A,Cut,Saw,2,1", "order of steps", "A: Saw 2, Jig 1"),
    (
        "Machine,Job,Task,Time / Mill,A,mill,4 / Mill,B,mill,5 / Saw,A,cut,3",
        "sorted by machine",
        None,
    ),
    (
        "Job,Step,Operation,Machine,Time / A,1,Cut,Saw,3 / A,1,Drill,Mill,4",
        "differ in",
        "A: Saw 3|Mill 4",
    ),
    ("Order,Pos,Op,Machine,Time / S,1,10,Saw,3 / S,2,10,Mill,4", "job=Order\\+Pos", None),
    (
        "Order,Part,Op,Machine,Time / S,P,10,Saw,3 / S,Q,20,Mill,4",
        "changes within",
        "S/P: Saw 3; S/Q: Mill 4",
    ),
    (
        "Job,Order,Op,Machine,Time / T1,A,10,Saw,3 / T2,A,20,Mill,4",
        "whole routes",
        "A: Saw 3, Mill 4",
    ),
    (
        f"{H},Line / S,10,Saw,3,1 / S,20,Mill,4,1 / S,10,Jig,5,2",
        "second part",
        "S/1: Saw 3, Mill 4; S/2: Jig 5",
    ),
    (
        f"{H},Drawing / S,10,Saw,3,P / S,10,Jig,5,Q / S,20,Mill,4,P",
        "second part",
        "S/P: Saw 3, Mill 4; S/Q: Jig 5",
    ),
    (
        beside("Second choice", "Laser", "", ""),
        "another machine",
        "A: Saw 3|Laser 3, Mill 4; B: Mill 5",
    ),
    (f"{H},Else / A,1,V1,3,V2 / A,2,Tap,4,", "another machine", "A: V1 3|V2 3, Tap 4"),
    (beside("ZE", "H", "MIN", "MIN"), "unit of the times", "A: Saw 180, Mill 4; B: Mill 5"),
    (beside("Qty,Basis", "2,per piece", "2,per lot", "1,per lot"), "per piece", None),
    ("Minutes per piece / Job,Op,Machine,Qty,Time / A,1,Saw,4,2", "one piece or", "A: Saw 8"),
    ("Job,Op,Machine,Qty,Time (per board) / A,1,Saw,4,2", "no column is named 'duration'", None),
    (beside("Components", "", "", "A"), "done first", "A: Saw 3, Mill 4; B after [A]: Mill 5"),
    (f"{H},Priority / A,Weld,Jig,1,2 / A,Cut,Saw,2,1", "order of steps", "A: Saw 2, Jig 1"),
    (f"{H} / A,B,Mill,4 / A,A,Saw,3", "steps=numbered", "A: Saw 3, Mill 4"),
    (f"{H} / A,IV,Mill,4 / A,II,Saw,3", "steps=numbered", "A: Saw 3, Mill 4"),
    (f"{H} / A,Mill 20,Mill,4 / A,Saw 10,Saw,3", "steps=numbered", "A: Saw 3, Mill 4"),
    (f"{H} (h.mm) / A,1,Saw,1.30", "as in 1:30", None),
    (f"{H} / A,1,Press 1 & Press 2,3", "not one machine", None),
    (f"{H} / A,1,Lathe x2,3", "a count", None),
    (f"{H} / A,1,#¡VALOR!,3", "spreadsheet's error", None),
    ("job,op,op_group,qtime / A,1,G1,15", "no column is named 'machine'", None),
    ("Job,Op,Alloy,Saw,Mill / A,1,1,3, / A,2,2,,4 / B,1,2,,5", "'Alloy' may be a machine", None),
    (
        "part,machine,time / A,M1,1 / A,M2,2 / B,M2,3 / B,M3,4 / C,M1,5 / C,M3,6",
        "alternatives",
        "A: M1 1, M2 2; B: M2 3, M3 4; C: M1 5, M3 6",
    ),
    (
        {"Sheet1": "Job,Op 1,Op 2 / A,3,4", "Sheet2": "Job,Op 1,Op 2 / A,Saw,Mill"},
        "pair them",
        "A: Saw 3, Mill 4",
    ),
    (
        {"Plan": AB, "Machines": "Machine,Aantal / Saw,2"},
        "a count",
        "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5",
    ),
    ({"Plan": AB, "Machines": "Machine,From,To / Saw,40,90"}, "a calendar", None),
    ({"Plan": AB, "Downtime": "Asset,From,To / Saw,4,9"}, "ROLE=Asset", SHOP),
    ({"Plan": AB, "Downtime": "From,To,Repeats / 4,9,weekly"}, "repeats", None),
    ("Job,Saw,Mill / A,3,4 / B,,5", "--layout flow", SHOP),
    ("Job,M1,M2 / A,3,4 / B,1,5", "--layout flow", "A: M1 3, M2 4; B: M1 1, M2 5"),
    ("Job,Op 1,Op 2,Op 3 / A,1,2,3 / B,2,1,3", "lists machines", None),
    ("Job,Setup,Step 1,Step 2 / A,1,3,4", "once for the job", None),
    ("Job,Step 1,Step 2 / A,3,4 / A,3,4", "line 3: job A has a second row", None),
    ("Job,Machine,Time,Machine,Time / A,Saw,3,Mill,4 / B,Mill,5,,", "steps or alternatives", SHOP),
    ("Job,M1,T1,M2,T2 / A,1,3,2,4", "steps or alternatives", "A: 1 3, 2 4"),
    (
        "Job,Cut machine,Cut time,Mill machine,Mill time / A,Saw,3,Mill,4 / B,,,Mill,5",
        "steps or",
        SHOP,
    ),
    (
        "Job,Op,Alloy,Saw,Mill / A,1,7,3, / A,2,7,,4 / B,1,2,1, / B,2,2,,5",
        "'Alloy' may be a machine",
        None,
    ),
    ("Job,Op,Lead time,Saw,Mill / A,1,,3, / A,2,7,,4", "'Lead time' may be a machine", None),
    ("Job,Op,Saw,Saw setup,Mill / A,1,3,1, / A,2,,,4", "looks like a setup", None),
    (beside("Note", '"rush', "", 'pipe 2"'), "line 2: a quote", None),
    (
        {"Plan": AB, "Machines": "Machine,Capacity / Saw,2"},
        "ROLE=Capacity",
        "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5",
    ),
    ({"Plan": AB, "Machines": "Machine,Hours per day / Saw,8"}, "would change the plan", None),
    (
        {"Plan": AB, "Machines": "Machine,Area / S1,Saw / S2,Saw"},
        "ROLE=Area",
        "A: S1 3|S2 3, Mill 4; B: Mill 5",
    ),
    (
        {"Plan": AB, "Park": "Machine,Count / Saw,2"},
        "machines=Park",
        "A: Saw 1 3|Saw 2 3, Mill 4; B: Mill 5",
    ),
    (
        {"Plan": AB, "Service": "Machine,From,To / Saw,2,5"},
        "KIND=Service.* downtime or overtime",
        None,
    ),
    ({"Plan": AB, "Sheet2": ",Saw,Mill / Saw,0,2 / Mill,1,0"}, "transport=Sheet2", SHOP),
    (
        {"Plan": AB, "Links": "Job,Predecessor / B,A"},
        "jobs=Links",
        "A: Saw 3, Mill 4; B after [A]: Mill 5",
    ),
    ({"Plan": AB, "BOM": "Parent,Child / B,A"}, "sheet 'BOM' looks", None),
    ({"Operations": AB, "Rush": f"{H} / C,1,Saw,1"}, "--select Rush", "C: Saw 1"),
    (
        {
            "Plan": beside("Colour", "red", "red", "blue"),
            "Setups": "from,to,time / red,blue,2 / green,red,1",
        },
        "ROLE=Colour",
        SHOP,
    ),
    (
        {"Routing": under("Part,Op,Machine,Time"), "Orders": "Part,Qty / B,2"},
        "unordered=skip",
        "B: Mill 5",
    ),
    (
        {"Routing": under("Part,Op,Machine,Time"), "Orders": "Order,Part / X,A / Y,C"},
        "row 3: product C has no",
        None,
    ),
    (
        {"Sequence": "Job,M1,M2 / A,2,1", "Times": "Job,M1,M2 / A,3,4"},
        "to that machine or to the step",
        None,
    ),
    ({"Plan": AB, "Settings": "Hours per day,8"}, "would change the plan", SHOP),
    (
        {"Plan": AB, "Settings": DATED, "Shifts": "days,from,to / Mon-Fri,6,14 / Sat,6,6"},
        "Shifts, row 3: .* no length",
        None,
    ),
    (
        {"Plan": AB, "Settings": DATED, "Shifts": "machine,days,from,to / Saw,,6,14"},
        "row 2: .* never be open",
        None,
    ),
    (
        {"Plan": AB, "Settings": DATED, "Shifts": "machine,days,from,to / Sow,Mon,6,14"},
        "row 2: .* mean 'Saw'",
        None,
    ),
    (
        {"Plan": AB, "Settings": DATED, "Shifts": "days,from,to,break / Mon,6,14,30"},
        "'break' looks like",
        SHOP,
    ),
    (
        {
            "Plan": beside("pausable", "", "no", ""),
            "Settings": DATED,
            "Shifts": "days,from,to / Mon,6,8",
        },
        "Plan, row 3: .* may not pause",
        None,
    ),
    (
        {"Plan": AB, "Settings": DATED, "Downtime": "from,to / 2027-02-30,2027-03-01"},
        "row 2: .* no date",
        None,
    ),
    (
        {"Plan": AB, "Settings": DATED, "Downtime": "machine,from,to / Saw,4,"},
        "row 2: .* never be open",
        None,
    ),
    (
        {"Plan": AB, "Settings": DATED, "Jobs": "job,due / A,05/01/2027"},
        "--dates day-first",
        "A due 42: Saw 3, Mill 4; B: Mill 5",
    ),
    ({"Plan": AB, "Jobs": "job,due / A,2027-01-05"}, "--unit", None),
]


def name(value):
    return str(value)[:70]


@pytest.mark.parametrize(("table", "shop"), READ, ids=name)
def test_it_is_read_as_meant(read, table, shop):
    assert brief(read(table)) == shop


def first_flags(message):
    """Return the first way on that a refusal offers, or the first of its choices, as keywords."""
    if choice := re.search(r"where ROLE may be (\w+)", message):
        message = message.replace("ROLE=", f"{choice[1]}=")
    value = r"(?:'[^']*'|[^\s,;'])+"
    words = shlex.split(re.search(rf"(?:--[a-z-]+ {value} ?)+", message)[0])
    keywords = {}
    for flag, text in zip(words[::2], words[1::2], strict=True):
        key = flag[2:].replace("-", "_") + "s" * flag.endswith(("column", "sheet"))
        if key in ("columns", "sheets", "assume"):
            keywords.setdefault(key, {}).update([text.split("=", 1)])
        else:
            keywords[key] = text
    return keywords


@pytest.mark.parametrize(("table", "cause", "shop"), REFUSED, ids=name)
def test_it_is_refused_with_a_flag_that_works(read, table, cause, shop):
    with pytest.raises(InputError, match=cause) as caught:
        read(table)
    if shop:
        assert brief(read(table, **first_flags(str(caught.value)))) == shop


@pytest.mark.parametrize(
    ("rows", "stop"),
    [
        ([["machine", "from", "to"], ["Saw", None, date(2027, 1, 7)]], (0, 90)),
        ([["Machine", "From", "Until"], ["Saw", "now", "Thursday"]], (0, 90)),
        ([["machine", "from", "to"], ["Saw", datetime(2027, 1, 4, 8), "Thu 06:00"]], (2, 72)),
        ([["machine", "from", "to"], ["Saw", "04/01/2027 08:00", "13/01/2027"]], (2, 234)),
        ([["Resource", "Start", "Hours"], ["Saw", "2027-01-04 08:00", 3]], (2, 5)),
        (
            [["machine", "date", "from", "to"], ["Saw", date(2027, 1, 4), time(22), time(2)]],
            (16, 20),
        ),
        ([["Date", "Name"], [date(2027, 1, 5), "Feast"]], (18, 42)),
        ([["Date"], [date(2027, 1, 5)]], (18, 42)),
    ],
)
def test_a_downtime_is_one_row(read, rows, stop):
    (found,) = read({"Plan": AB, "Settings": DATED, "Holidays 2027": rows}).downtime
    assert (found.start, found.end) == stop


@pytest.mark.parametrize(
    "row",
    [
        ["Mon-Fri", time(6), time(14, 30)],
        ["Monday to Friday", 6, "2:30 pm"],
        ["Mo Di Mi Do Fr", "6.00", "14.30"],
        ["weekdays", "6h", timedelta(hours=14.5)],
    ],
)
def test_a_shift_as_people_write_it(read, row):
    (shift,) = read(
        {"Plan": AB, "Settings": DATED, "Shifts": [["Days", "Start", "End"], row]}
    ).shifts
    assert (shift.days, shift.opens, shift.closes) == ((0, 1, 2, 3, 4), time(6), time(14, 30))


@pytest.mark.parametrize(
    ("sheets", "on_mill", "on_saw"),
    [
        ({"Setups": ",A,B / A,-,2 / B,7,-"}, 2, 2),
        ({"Setups": "to \\ from,A,B / B,2,0 / A,0,7"}, 2, 2),
        ({"Changeover Mill": "Changeovers / ,A,B,C / A,,2,1 / B,7,,1 / C,1,1,"}, 2, 0),
        ({"Setups": "machine,from,A,B / Mill,A,0,2 / Mill,B,7,0 / Saw,A,0,1"}, 2, 1),
        ({"Setups": "from,to,time / A,B,2"}, 2, 2),
    ],
)
def test_setups_in_a_grid_or_a_list(read, sheets, on_mill, on_saw):
    shop = read({"Plan": AB, **sheets})
    _, a, b = shop.operations()
    assert [shop.setup_time(machine, a, b) for machine in ("Mill", "Saw")] == [on_mill, on_saw]


def test_a_transport_grid_covers_every_machine_of_a_count(read):
    grid = "from/to (h),Saw,Mill / Saw,,2 / Mill,1,"
    sheets = {"Plan": under(H + " (min)"), "Machines": "machine,count / Saw,2", "Travel": grid}
    assert read(sheets).transport == {
        **{(saw, "Mill"): 120 for saw in ("Saw 1", "Saw 2")},
        **{("Mill", saw): 60 for saw in ("Saw 1", "Saw 2")},
    }


def test_hidden_rows_need_a_word(read):
    def edit(book):
        book["Plan"].row_dimensions[4].hidden = True

    with pytest.raises(InputError, match=r"row 4: 1 row.* hidden.* --assume hidden=read"):
        read({"Plan": AB}, edit=edit)
    assert brief(read({"Plan": AB}, edit=edit, assume={"hidden": "read"})) == SHOP
    assert brief(read({"Plan": AB}, edit=edit, assume={"hidden": "skip"})) == "A: Saw 3, Mill 4"


def test_last_weeks_hidden_sheet_is_not_planned_unasked(read):
    def edit(book):
        book["Operations"].sheet_state = "hidden"

    sheets = {"Week 12": "Tilaus,Kone,Kesto / C,Saw,1", "Operations": AB}
    with pytest.raises(InputError, match="sheet 'Operations' is hidden"):
        read(sheets, edit=edit)


def test_a_header_in_two_merged_rows(read):
    def edit(book):
        for cells in ("A1:A2", "B1:B2", "C1:D1", "A3:A4"):
            book["Plan"].merge_cells(cells)

    plan = "Job,Op,Machines, / ,,Saw,Mill / A,1,3, / ,2,,4 / B,1,,5"
    assert brief(read({"Plan": plan}, edit=edit)) == SHOP


@pytest.mark.parametrize(
    ("page", "header", "job"),
    [
        ("cp1254", "İş,İşlem,Makine,Süre", "Dişli"),
        ("cp1250", "Wyrób,Krok,Maszyna,Czas,Ilość", "Wał"),
        ("gbk", "工件,工序,机器,加工时间", "轴"),
        ("cp1251", H, "Шестерня"),
        ("cp1252", H, "Größe à façon"),
    ],
)
def test_the_code_page_is_found(read, page, header, job):
    assert brief(read(f"{header}\n{job},1,Saw,3\n".encode(page))) == f"{job}: Saw 3"
    assert [page for w in read.warnings if "not UTF-8" in str(w.message)] == [page]
