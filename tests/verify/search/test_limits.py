import signal
from contextlib import nullcontext

import pytest

from verify.errors import TimeUp
from verify.search.limits import listening, time_limit


@pytest.mark.parametrize("scope", [nullcontext, listening])
def test_a_hang_is_stopped_and_the_callers_handler_comes_back(scope):
    before = signal.getsignal(signal.SIGALRM)
    with scope():
        for seconds in (0.01, 0.02):
            with pytest.raises(TimeUp, match=f"limit of {seconds} s"), time_limit(seconds):
                signal.pause()
    assert signal.getsignal(signal.SIGALRM) is before
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
