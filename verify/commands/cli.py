"""The `lemmacheck` command. Exit codes: 0 as expected, 1 something fails, 2 wrong use."""

import argparse
import codecs
import importlib
import io
import os
import sys
import unicodedata
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from verify.errors import ReportError, UsageError
from verify.language.settings import MAX_DIGITS, MIN_DIGITS, PROFILES
from verify.limits import collect_garbage_rarely, deep_recursion

TARGETS = "id prefixes, such as arc/lemma-3.1, or files of claims (default: all five papers)"
SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "‖": "||", "∞": "inf", "√": "sqrt", "→": "->", "─": "-"}
FILE = "the file that declares the claim, unless it is built in"


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:  # the process is ours
        collect_garbage_rarely()
    _spell_what_cannot_be_encoded()
    words = list(sys.argv[1:] if argv is None else argv)
    parser, commands = _parsers()
    name = parser.parse_args(words[:1]).command if not words or words[0] not in commands else words[0]
    # audit has a parser of its own. The others take targets after options too.
    rest = words[1:]
    arguments = argparse.Namespace(options=rest) if name == "audit" else commands[name].parse_intermixed_args(rest)
    try:
        with deep_recursion():
            return int(importlib.import_module(f"verify.commands.{name}").main(arguments))
    except BrokenPipeError:  # as in `lemmacheck list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (UsageError, OSError, ReportError) as error:
        print(f"lemmacheck: {error}", file=sys.stderr)
        return 1 if isinstance(error, ReportError) else 2
    except KeyboardInterrupt:
        print("lemmacheck: interrupted", file=sys.stderr)
        return 1


def _spell_what_cannot_be_encoded() -> None:
    """Piped output on Windows, say, has no σ and no ≤."""

    def spelt(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end

    codecs.register_error("spelt", spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors == "strict":
            stream.reconfigure(errors="spelt")


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and "LETTER" in name:
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if "CAPITAL" in name else letter.lower()
    return SPELLINGS.get(character) or character.encode("ascii", "backslashreplace").decode()


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    parser = argparse.ArgumentParser("lemmacheck", description="Check the lemmas of optimization papers, and your own.")
    parser.add_argument("--version", action="version", version=f"lemmacheck {version('lemmacheck')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text)

    command("list", "list the claims").add_argument("targets", nargs="*", metavar="TARGET", help=TARGETS)
    _run(command("run", "check claims, and write the results and the report"))
    _prove(command("prove", "run the proofs alone, and say what each failing step lacks"))
    _certify(command("certify", "export the complete proofs to Coq, and have Coq check them"))
    listing = command("axioms", "list the axioms and the library of arguments")
    listing.add_argument("word", nargs="?", default="", metavar="WORD", help="only those that mention it")
    _explain(command("explain", "show a claim's statement, code and last verdict"))
    _replay(command("replay", "judge a claim on one exact instance"))
    _report(command("report", "build the report from stored results"))
    _extremes(command("extremes", "pin the tightest instances of the last run, where they beat the pinned ones"))
    _mutants(command("mutants", "measure whether the checkers fail when they should, and add that to the results"))
    command("audit", "hold a float64 subproblem solver to the reference, or a whole minimiser to its algorithm")
    return parser, commands.choices


def _jobs(parser: argparse.ArgumentParser) -> None:
    def count(text: str) -> int:
        if not text.isdecimal() or int(text) < 1:
            raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, but is {text}")
        return int(text)

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    parser.add_argument("--jobs", type=count, default=cores, help="worker processes (default: one per core)")


def _run(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("targets", nargs="*", metavar="TARGET", help=TARGETS)
    add("--seed", type=int, default=0, help="default: 0")
    add("--profile", choices=PROFILES, default="default", help="how hard to look")
    add("--digits", type=int, default=50, help=f"working precision, {MIN_DIGITS} to {MAX_DIGITS} (default: 50)")
    _jobs(parser)
    add("--tx", action="append", metavar="SPEC", help="a pytest-xdist worker, local or remote, in place of --jobs")
    add("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")
    add(
        "--no-witnesses",
        action="store_true",
        help="ignore the pinned witnesses and extremes, and search afresh",
    )
    add("--require-proofs", action="store_true", help="a claim whose proof does not go through fails the run")
    add("--no-report", action="store_true", help="write results.json only")
    add("--resume", action="store_true", help="go on from an interrupted run with the same options")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="for one evaluation, import or step of a proof (default: 60; deep profile: 1800)",
    )


def _prove(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=TARGETS)
    parser.add_argument("--watch", action="store_true", help="run again whenever a file is saved")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for one call of z3 (default: 60)")


def _certify(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=TARGETS)
    _jobs(parser)
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="the project goes to its coq/")
    parser.add_argument("--no-report", action="store_true", help="update results.json only")


def _explain(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--latex", action="store_true", help="check it now, and print it with its proof or counterexample"
    )
    parser.add_argument("id", metavar="ID")
    parser.add_argument("--file", help=FILE)
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="where the last results are")


def _replay(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("target", metavar="ID|WITNESS", help="a claim's id, or a witness file; an id alone replays its pinned witness")
    add("choices", nargs="*", metavar="NAME=VALUE", help="the instance; a choice left out takes its simplest value")
    add("--file", help=FILE)
    add("--digits", type=int, help="default: the witness's, or 50")
    add("--pin", action="store_true", help="keep the counterexample beside the claim, which is then expected to fail")


def _report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "results", nargs="?", type=Path, help="a results.json, or its folder (default: --out, or reports)"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="where html/ goes (default: beside the results)")
    parser.add_argument(
        "--run-notebooks", action="store_true", help="run the code in the results again; only for a file that you trust"
    )


def _extremes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=TARGETS)
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="where the last results are")


def _mutants(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("targets", nargs="*", metavar="TARGET", help=TARGETS)
    add("--only", choices=("tightened", "faults", "rediscovered", "proofs"), help="one of the four measurements")
    add("--seed", type=int, default=1, help="one that the results did not use (default: 1)")
    _jobs(parser)
    add("--out", type=Path, default=Path("reports"), metavar="DIR", help="where the results are (default: reports)")
    add("--no-report", action="store_true", help="update results.json only")
