import re
import warnings

import pytest

from flexshop import InputError
from flexshop.composition import loading


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a package's metadata on the path. Return the plugins found and the warnings."""

    def install(entry_points, metadata=b"Name: other\nVersion: 1\n"):
        folder = tmp_path / "other-1.dist-info"
        folder.mkdir()
        (folder / "entry_points.txt").write_bytes(entry_points)
        if metadata:
            (folder / "METADATA").write_bytes(metadata)
        monkeypatch.syspath_prepend(tmp_path)
        for cached in ("_installed", "_loaded"):
            monkeypatch.setattr(loading, cached, getattr(loading, cached).__wrapped__)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            plugins = loading.installed_plugins(shipped_only=False, for_reading=False)
        assert "flexshop" in {plugin.package for plugin in plugins}
        return [plugin.content for plugin in plugins], [str(w.message) for w in caught]

    return install


@pytest.mark.parametrize("text", [b"[console_scripts]\nno equals sign\n", b"[x]\na = \xff\n"])
def test_damage_to_an_unrelated_package_is_passed_over(install, text):
    assert install(text)[1] == []


@pytest.mark.parametrize("line", [b"no equals sign", b"a = \xff", b"a = not a module!"])
def test_a_plugin_with_malformed_entry_points_is_skipped_with_a_warning(install, line):
    (warning,) = install(b"[flexshop]\n" + line)[1]
    assert warning.startswith("the plugin other is skipped")


@pytest.mark.parametrize("metadata", [None, b"Name: \xff"])
def test_a_plugin_without_a_name_still_loads(install, metadata):
    assert re in install(b"[flexshop]\na = re", metadata)[0]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("x = 1\ny = z", r"NameError.*idea\.py, line 2\)"),
        ("x = 1\n\ndef f(:", r"SyntaxError.*idea\.py, line 3\)"),
        ("import json\ndef f():\n    json.loads('')\nf()", r"JSONDecodeError.*idea\.py, line 3\)"),
        ("import broken_helper", r"ZeroDivisionError.*broken_helper\.py, line 2\)"),
    ],
)
def test_a_file_that_fails_to_load_names_the_line(tmp_path, source, expected):
    (tmp_path / "broken_helper.py").write_text("\n1 / 0")
    (tmp_path / "idea.py").write_text(source)
    with pytest.raises(InputError, match=expected):
        loading.given_plugin(tmp_path / "idea.py")
