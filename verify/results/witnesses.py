"""Witness files, and those of extremes: a claim's id and the exact choices of one instance."""

import os
import reprlib
import shlex
from dataclasses import dataclass
from pathlib import Path

from verify.errors import UsageError
from verify.language.claims import Claim, file_stem
from verify.language.sources import Choices
from verify.results.storage import read_document, write_document


@dataclass(frozen=True)
class Witness:
    claim: str
    choices: Choices
    digits: int = 50
    file: str = ""
    """The file that declares the claim, unless it is built in."""


def pinned_path(claim: Claim) -> Path:
    return claim.path.parent / "witnesses" / f"{file_stem(claim.id)}.json"


def extreme_path(claim: Claim) -> Path:
    """Its tightest known instance is stored as a witness is."""
    return claim.path.parent / "extremes" / f"{file_stem(claim.id)}.json"


def read_witness(path: Path) -> Witness:
    document = read_document(path, "witness", {"claim": str, "choices": dict})
    digits, file = document.get("digits", 50), document.get("file", "")
    if not isinstance(digits, int) or not isinstance(file, str):
        raise UsageError(f"{path} is damaged: 'digits' must be a whole number, and 'file' a path")
    for name, value in document["choices"].items():
        if not isinstance(value, str):
            raise UsageError(
                f'{path} is damaged: the choice {name} must be text, such as "1/64", but is {reprlib.repr(value)}'
            )
    return Witness(document["claim"], document["choices"], digits, file)


def write_witness(path: Path, witness: Witness) -> None:
    file = {"file": witness.file} if witness.file else {}
    write_document(path, {"claim": witness.claim, **file, "digits": witness.digits, "choices": witness.choices})


def user_file(claim: Claim) -> str:
    return "" if claim.policy.is_shipped else os.path.relpath(claim.path)


def replay_command(claim: Claim, choices: Choices, digits: int) -> str:
    words = ["lemmacheck", "replay", claim.id, *(f"{name}={value}" for name, value in choices.items())]
    words += ["--file", user_file(claim)] if user_file(claim) else []
    words += ["--digits", str(digits)] if digits != 50 else []
    # A tilde inside a word needs no quotes.
    return " ".join(
        word if shlex.quote(word.replace("~", "")) == word.replace("~", "") else shlex.quote(word) for word in words
    )
