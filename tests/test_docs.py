"""Runs the manual's examples: its python and sh blocks, after saving the files that it shows."""

import re
import shlex
import shutil

import pytest
from support import ROOT, cli

import flexshop
from flexshop.composition import hookspecs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
SAVED_AS = re.compile(r"# (\S+\.\w+)\n")


def case(page):
    marks = [pytest.mark.slow] * (page.name in ("plugins.md", "tuning.md"))
    return pytest.param(page, id=page.name, marks=marks)


@pytest.mark.parametrize("page", list(map(case, PAGES)))
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch, request):
    if page.name in ("README.md", "experiment.md"):  # other pages start real workers
        request.getfixturevalue("runs_made")
    text = page.read_text("utf-8")
    for target in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / target).exists(), target
    shutil.copytree(
        ROOT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("plugin")
    )
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("flexshop.engine.solver.DEFAULT_SECONDS", 0.05)
    names = {"__name__": "docs_example"}
    for language, code in BLOCK.findall(text):
        if named := SAVED_AS.match(code):
            (tmp_path / named[1]).parent.mkdir(exist_ok=True)
            (tmp_path / named[1]).write_text(code, "utf-8")
        elif language == "python":
            exec(code, names)
        elif language == "sh":
            for line in code.replace("\\\n", "").splitlines():
                program, *words = shlex.split(line, comments=True)
                if program == "flexshop":
                    done = cli(*words)
                    assert done.exit_code == 2 * line.endswith("# refused"), (line, done.stderr)


def test_every_hook_component_parameter_and_public_name_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    words = [name for name in vars(hookspecs) if name.startswith("flexshop_")] + flexshop.__all__
    for item in flexshop.plugins():
        words += [item["name"], *item["parameters"]] if item["package"] == "flexshop" else []
    assert [word for word in words if not re.search(rf"[`.]{word}\b", manual)] == []
