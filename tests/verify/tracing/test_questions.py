"""The reading of a conditional proof's Python goes on to the end, or the proof is refused."""

import gc

import pytest

from verify.errors import Unanswerable
from verify.tracing.questions import refusing_questions


class Symbol:
    pass


def guarded(*_):
    try:
        return 1
    finally:
        pass


def test_a_garbage_collection_does_not_end_the_reading():
    gc.callbacks.append(guarded)
    try:
        with pytest.raises(Unanswerable, match="cannot answer `try`"), refusing_questions(Symbol):
            gc.collect(0)
            asks()
    finally:
        gc.callbacks.remove(guarded)


def asks():
    try:
        return 1
    finally:
        pass


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_refusal_that_is_swallowed_still_counts():
    class Finalised:
        __del__ = guarded

    with pytest.raises(Unanswerable, match="could not be read"), refusing_questions(Symbol):
        Finalised()
