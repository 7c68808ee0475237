"""Measures every figure of docs/benchmarks.md, or those of some sections, and prints the tables."""

import subprocess
import sys
from pathlib import Path

from common import data_parser

# By section of the page: its scripts, each with the arguments that follow the data's folder.
SECTIONS = {
    "flexible": ["installs panel", "installs panel --seconds 60", "installs bounds"],
    "job-shops": ["job_shops"],
    "records": ["records"],
    "limits": ["limits"],
    "speed": ["installs start", "installs speed", "speed"],
    "due-dates": [
        "installs tardiness",
        "installs tardiness --seconds 2",
        "due_dates",
        "due_dates_at_scale",
    ],
    "machine-shops": [
        f"installs {suite} --seconds {seconds}"
        for suite in ("plants", "staffed")
        for seconds in (10, 60)
    ],
    "constraints": [
        "shops",
        "quality assembly setups-small setups-large",
    ],
    "resources": ["resources workers operators first"],
    "rules": ["rules blocking wait copy"],
    "stable": ["stable"],
    "fronts": ["fronts exact", "fronts pymoo"],
    "dispatching": ["dispatching"],
    "cp-sat": ["cp_sat makespan", "cp_sat tardiness", "cp_sat proofs"],
    "paper": ["paper_table"],
    "tuning": [
        f"tuning {study}"
        for study in ("poor", "default", "due-dates", "machine-shops", "staffed-shops")
    ],
    "baselines": ["baselines"],
}

if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    args = parser.parse_args()
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"{', '.join(unknown)}: choose among {', '.join(SECTIONS)}")
    for section in args.sections or SECTIONS:
        print(f"\n## {section}", flush=True)
        for script, *words in map(str.split, SECTIONS[section]):
            data = [] if script in ("due_dates_at_scale", "dispatching") else [args.data]
            path = Path(__file__).with_name(f"{script}.py")
            subprocess.run([sys.executable, path, *data, *words], check=True)
