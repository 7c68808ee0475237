"""Measures every figure of docs/benchmarks.md, or those of some sections, and prints the tables."""

import subprocess
import sys
from pathlib import Path

from common import data_parser

# By section of the page: its scripts, each with the arguments that follow the data's folder.
SECTIONS = {
    "flexible": ["against_release OLD panel", "against_release OLD bounds"],
    "job-shops": ["job_shops", "against_release OLD large"],
    "records": ["records"],
    "limits": ["limits"],
    "speed": ["against_release OLD start", "against_release OLD speed", "speed"],
    "due-dates": [
        "against_release OLD tardiness",
        "due_dates panel",
        "due_dates sizes",
        "due_dates_at_scale",
    ],
    "constraints": [
        "against_release OLD plants",
        "shops",
        "quality assembly setups-small setups-large",
    ],
    "resources": ["resources workers operators staffed first"],
    "rules": ["rules blocking wait copy"],
    "stable": ["stable"],
    "fronts": ["fronts exact", "fronts pymoo"],
    "dispatching": ["dispatching"],
    "cp-sat": ["cp_sat makespan", "cp_sat tardiness", "cp_sat proofs"],
    "paper": ["paper_table"],
    "tuning": [f"tuning {study}" for study in ("poor", "default", "machine-shops", "due-dates")],
    "held-out": ["against_release OLD held-out"],
    "baselines": ["baselines"],
}

if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("old", help="the Python of an install of the last release")
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    args = parser.parse_args()
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"{', '.join(unknown)}: choose among {', '.join(SECTIONS)}")
    for section in args.sections or SECTIONS:
        print(f"\n## {section}", flush=True)
        for script, *words in map(str.split, SECTIONS[section]):
            data = [] if script in ("due_dates_at_scale", "dispatching") else [args.data]
            rest = (args.old if word == "OLD" else word for word in words)
            path = Path(__file__).with_name(f"{script}.py")
            subprocess.run([sys.executable, path, *data, *rest], check=True)
