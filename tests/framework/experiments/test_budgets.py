import pytest
from support import HARD

import flexshop
from flexshop import FlexshopWarning

SHORT = {"stop": {"iterations": 50}}


def test_a_benchmark_states_each_budget_and_warns_where_they_differ(tmp_path, runs_made):
    with pytest.warns(FlexshopWarning) as caught:
        done = flexshop.bench(HARD, ["tabu", SHORT], output=tmp_path, time_limit=0.05)
    own, unequal = (str(warning.message) for warning in caught)
    assert "config-2 has a limit of its own" in own
    assert "different budgets" in unequal
    reports = [(tmp_path / n).read_text() for n in ("summary.md", "summary.tex", "report.html")]
    for text in (text.replace("\\", "") for text in [done.summary, *reports]):
        assert "Budget of tabu: 0.05 s on 1 thread." in text
        assert "0.05 s or 50 iterations, whichever comes first" in text
        assert "different budgets" in text


@pytest.mark.filterwarnings("error")
def test_equal_budgets_get_no_warning(tmp_path, runs_made):
    done = flexshop.bench(HARD, ["tabu", SHORT], output=tmp_path, iterations=50)
    assert "Budget of config-2: 50 iterations on 1 thread." in done.summary


def test_a_study_states_its_budget_and_warns_of_the_configs_own(tmp_path, runs_made):
    with pytest.warns(FlexshopWarning, match="--set stop.iterations=null"):
        done = flexshop.tune(HARD, SHORT, output=tmp_path, time_limit=5, trials=2)
    for text in (done.summary, (tmp_path / "report.html").read_text()):
        assert "5 s or 50 iterations" in text
