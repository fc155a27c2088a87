import signal
from contextlib import nullcontext

import pytest
from helpers import check

from verify import at_most, claim
from verify.errors import TimeUp
from verify.limits import listening, time_limit


@pytest.mark.parametrize("scope", [nullcontext, listening])
def test_a_hang_is_stopped_and_the_callers_handler_comes_back(scope):
    before = signal.getsignal(signal.SIGALRM)
    with scope():
        for seconds in (0.01, 0.02):
            with pytest.raises(TimeUp, match=f"limit of {seconds} s"), time_limit(seconds):
                signal.pause()
    assert signal.getsignal(signal.SIGALRM) is before
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_the_replay_of_a_timeout_names_the_instance_that_hung():
    @claim("Lemma", given=lambda draw: draw.integer("n", 1, 3))
    def hangs_at_three(n):
        if n == 3:
            raise TimeUp("stopped")
        yield at_most(n, 5)

    record = check(hangs_at_three)
    assert record["verdict"] == "inconclusive" and record["extremal"]
    assert "n=3" in record["error"]["replay"]
