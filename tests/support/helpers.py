import json
import os
import subprocess
import sys

from verify.language.settings import Settings
from verify.run.runner import Runner
from verify.search.sampling import Stop, Stream

COMMAND = [sys.executable, "-m", "verify"]


def check(claim, profile="quick", **settings):
    """The claim's entry in the results."""
    return Runner([claim], Settings(profile=profile, **settings)).check(claim)


def lemmacheck(*words, cwd, **environment):
    environment = {key: value for key, value in (os.environ | environment).items() if not key.startswith("PYTEST_")}
    return subprocess.run([*COMMAND, *map(str, words)], cwd=cwd, env=environment, capture_output=True, text=True)


def results_in(folder):
    return json.loads((folder / "results.json").read_text("utf-8"))


def instances(source, count, **settings):
    """The first distinct instances of a source's stream."""
    stream, found = Stream(source, Settings(**settings)), []

    def keep(instance):
        found.extend([instance] * stream.is_new)
        if len(found) == count:
            raise Stop

    stream.run(keep)
    assert not stream.failure
    return found
