import gc
import shutil
from concurrent.futures import Future

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """One worker compiles everything first. A second begins in the middle, with no kernels."""
    first = [item for item in items if item.path.name == "test_start_up.py"]
    plain = [item for item in items if {"formats", "model", "jit"} & set(item.path.parts[-3:])]
    plain.sort(key=lambda item: item.path.name == "test_readers.py")
    taken = {id(item) for item in first + plain}
    rest = [item for item in items if id(item) not in taken]
    middle = len(items) // 2 - len(first)
    items[:] = [*first, *rest[:middle], *plain, *rest[middle:]]
    # As in the command: the collector would rescan the compiler's millions of objects.
    gc.freeze()
    gc.set_threshold(200_000, 50, 50)


@pytest.fixture
def page():
    """A browser tab that fails the test on a script error or a network request."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no Chromium on the PATH")
    api = pytest.importorskip("playwright.sync_api")
    problems = []
    with api.sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium).new_page()
        tab.on("pageerror", problems.append)
        tab.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
        yield tab
    assert not problems


@pytest.fixture
def runs_made(monkeypatch):
    """Make runs in this process, which spares a worker's start-up, and list their configs."""
    from flexshop.experiments.pools.local import LocalPool

    made = []

    def start(self, function, *arguments):
        made.append(arguments[2])
        future = Future()
        future.set_result(function(*arguments))
        return future

    monkeypatch.setattr(LocalPool, "_start", start)
    monkeypatch.setattr(LocalPool, "_finish", lambda self, future: future.result())
    monkeypatch.setattr(LocalPool, "slots", 1)
    monkeypatch.setattr("plotly.offline.get_plotlyjs", lambda: "")
    return made
