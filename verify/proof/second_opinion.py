"""cvc5 decides each step again, from its text alone."""

from functools import lru_cache
from pathlib import Path

from verify.logic.process import Server

SECONDS = 10  # cvc5 does not count all its work

_cvc5 = Server(Path(__file__).with_name("cvc5_server.py"))


def cvc5_answer(script: str) -> str:
    """`sat` or `unsat`. Or why there is no answer, which changes no verdict: `unknown` if cvc5 ran out of work,
    `timeout`, `crashed` if it died twice on this step, or `missing` if it cannot be imported."""
    for _ in range(2):
        try:
            return _answer(script)
        except TimeoutError:
            return "timeout"
        except EOFError:
            continue
    return "crashed"


@lru_cache(maxsize=8192)
def _answer(script: str) -> str:
    return str(_cvc5.ask(script, SECONDS))
