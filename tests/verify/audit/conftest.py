import pytest

from verify.commands import cli


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs `lemmacheck audit`, and gives the exit code and all that was printed."""
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # idle threads would double the cost of each child

    def run(*words):
        code = cli.main(["audit", *map(str, words)])
        return code, "".join(capsys.readouterr())

    return run
