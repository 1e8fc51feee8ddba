import pytest


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """IPython, as a notebook has it. What a test registers with music21 is undone."""
    from IPython.core.interactiveshell import InteractiveShell
    from music21 import converter
    from traitlets.config import Config

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    made = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    made.display_formatter.active_types = ["text/plain", "text/html"]
    yield made
    made.restore_sys_module_state()
    InteractiveShell.clear_instance()
    converter.resetSubConverters()


@pytest.fixture
def notebook(shell, monkeypatch):
    monkeypatch.setattr("music21.common.runningInNotebook", lambda: True)
    return shell
