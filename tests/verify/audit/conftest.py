import pytest

from verify.commands import cli


@pytest.fixture
def command(capsys):
    """Runs `lemmacheck audit`, and gives the exit code and all that was printed."""

    def run(*words):
        code = cli.main(["audit", *map(str, words)])
        return code, "".join(capsys.readouterr())

    return run
