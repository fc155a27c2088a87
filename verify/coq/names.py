"""Plain names in Coq, and comments that stay comments."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from itertools import chain, count
from pathlib import Path
from typing import Any

from verify.results.prose import plain

LIBRARY = Path(__file__).with_name("project")
_COQ = """as at by cofix else end exists exists2 fix for forall fun if IF in let match mod return then using where with
Prop Set SProp Type Axiom Admitted Parameter Parameters Hypothesis Variable Definition Theorem Lemma Fixpoint CoFixpoint
R nat INR IZR exp ln sqrt Rabs Rmin Rmax Rpower True False conj nil cons eq eq_refl f_equal Nat NNPP ltac
S O Setting setting probe"""
_SIMPLE = re.compile(r"(\\(bar|hat|tilde|underline))?[\\\w{}^_#*+',-]+")
_SIGNS = {"*": " star ", "+": " plus ", "-": " minus "}


class Names:
    """Gives each thing a name of its own, for one paper."""

    def __init__(self) -> None:
        self.given: dict[Any, str] = {}
        self.taken = set(_reserved())

    def of(self, key: Any, *wishes: str) -> str:
        """The first of the wishes that is free, or else the first with primes."""
        if key not in self.given:
            self.given[key] = first_free([identifier(wish) for wish in wishes if wish], self.taken)
            self.taken.add(self.given[key])
        return self.given[key]


def first_free(stems: list[str], *taken: Iterable[str]) -> str:
    stems = stems or ["c"]
    primed = (stems[0] + ("'" * n if n < 3 else f"'{n}") for n in count(1))
    return next(name for name in chain(stems, primed) if not any(name in names for names in taken))


def wishes(latex: str, in_python: str = "") -> list[str]:
    """A symbol goes by its letters, and a script letter or a whole formula by what its author called it in Python."""
    bare = re.sub(r"\\(math[a-z]+|text|operatorname)", "", latex)
    spelt = re.sub(r"[*+-]", lambda sign: _SIGNS[sign[0]], re.sub(r"\\(bar|hat|tilde|underline)(.*)", r"\2 \1", bare))
    if _SIMPLE.fullmatch(bare) and not bare[0].isdigit() and not latex.startswith(r"\mathcal"):
        return [spelt, in_python, spelt.replace("#", "k")]
    return [in_python, spelt.partition("(")[0], spelt]


def identifier(text: str) -> str:
    flat = unicodedata.normalize("NFKC", text.replace("′", "'"))
    words = "_".join(re.findall(r"[A-Za-z0-9']+", flat)).replace("_'", "'")
    return words if words[:1].isalpha() else f"Eq_{words}" if words[:1].isdigit() else f"c{words}"


def comment(prose: str) -> str:
    text = plain(prose).replace('"', "'")
    return f"(* {re.sub(r'(?<=[(])(?=[*])|(?<=[*])(?=[)])', ' ', text)} *)" if text else ""


@cache
def _reserved() -> frozenset[str]:
    library = "".join(file.read_text("utf-8") for file in LIBRARY.rglob("*.v") if file.name != "Arithmetic.v")
    defined = re.findall(r"(?:Lemma|Definition|Fixpoint|Record|Ltac) (\w+)", library)
    return frozenset([*_COQ.split(), *defined, *re.findall(r"^  (\w+) :", library, re.MULTILINE)])
