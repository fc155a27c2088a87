"""Writes the Coq project, has Coq check it, and reads what Coq said."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from verify.coq.names import LIBRARY
from verify.coq.paper import File, Paper
from verify.errors import UsageError
from verify.language.claims import Claim
from verify.proof.notation import plain
from verify.results.storage import write_text

ACCEPTED = "accepted"
LAST = "Theorems"
MARK = "# Written by `lemmacheck certify`."
# The standard library's axioms of classical mathematics, on which its real numbers rest too.
CLASSICAL = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "Description.constructive_definite_description",
    "FunctionalExtensionality.functional_extensionality_dep",
    "PropExtensionality.propositional_extensionality",
}
MOST_ROUNDS = 20  # Coq leaves a file at its first error, so each round finds one rejected lemma in each
_ERROR = re.compile(
    r'File "\./([^"]+)", line (\d+), characters [-\d]+:\s*Error:(.*?)(?=^make|^File|^coqc|\Z)', re.S | re.M
)


def write_project(papers: Sequence[Paper], folder: Path) -> dict[str, tuple[Paper, File]]:
    """Leaves each file alone that is as it should be, so that make does no more than it must."""
    owned = {file.path: (paper, file) for paper in papers for file in paper.files()}
    files = [*_library(), *(file for _, file in owned.values())]
    files.append(_theorems(papers, files))
    texts = {"Makefile": _makefile(files)} | {file.path: file.text for file in files}
    for name, text in texts.items():
        path = folder / name
        if not path.is_file() or path.read_bytes() != text.encode():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
            path.with_suffix(".vo").unlink(missing_ok=True)
    for path in [path for part in ("Papers", "Proofs") for path in (folder / part).rglob("*") if path.is_file()]:
        if path.with_suffix(".v").relative_to(folder).as_posix() not in texts:
            path.unlink()
    return owned


def claim_folder(folder: Path) -> None:
    """Marks it as ours, unless it holds someone else's files."""
    makefile = folder / "Makefile"
    if makefile.is_file() and makefile.read_bytes().startswith(MARK.encode()):
        return
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} exists and was not written by lemmacheck; move it, or choose another --out")
    write_text(makefile, MARK)


def _library() -> Iterator[File]:
    for path in sorted(LIBRARY.rglob("*.v")):
        text = path.read_text("utf-8")
        requires = " ".join(re.findall(r"^From Lemmacheck Require \w+ (.*)\.$", text, re.MULTILINE)).split()
        yield File(".".join(path.relative_to(LIBRARY).with_suffix("").parts), requires, [text])


def _theorems(papers: Sequence[Paper], files: list[File]) -> File:
    last = File(LAST, [file.module for file in files])
    lines, names = [], []
    for paper in papers:
        for claim, proof in paper.proofs.items():
            statement = paper.statements.theorems[claim][0]
            names.append(name := f"{paper.name}_{statement}")
            lines.append(f"Theorem {name} (setting : Papers.{paper.name}.Setting) : Papers.{paper.name}.{statement}.")
            home = next(file.module for file in files if proof in file.parts)
            lines.append(f"Proof. exact {home}.{proof.name}. Qed.")
    last.parts = [
        "(* Each statement of Papers/ holds in every setting. The last line prints all that any proof assumes. *)",
        "\n".join(f"From Lemmacheck Require {module}." for module in last.requires),
        "\n".join(lines),
        "\n  ".join(["Definition every_theorem :=", *(f"let _ := {name} in" for name in names), "tt."]),
        "Print Assumptions every_theorem.",
    ]
    return last


def _makefile(files: list[File]) -> str:
    def compiled(module: str) -> str:
        return module.replace(".", "/") + ".vo"

    rules = [f"{compiled(file.module)}: {' '.join(map(compiled, file.requires))}".rstrip() for file in files]
    heading = f"{MARK} `make -j` has Coq check every theorem, and print what they assume."
    coqc = "coqc -q -noglob -w -all -Q . Lemmacheck"
    recipes = f"all: {' '.join(map(compiled, files[-1].requires))}\n\t{coqc} {LAST}.v\n\n%.vo: %.v\n\t{coqc} $<"
    return "\n\n".join([heading, ".PHONY: all", recipes, "\n".join(rules[:-1])]) + "\n"


def missing_program() -> str | None:
    return next((program for program in ("coqc", "make") if not shutil.which(program)), None)


def check(papers: Sequence[Paper], folder: Path, jobs: int, advance: Callable[[int], None]) -> dict[Claim, str]:
    """For each claim, ACCEPTED or the reason why not. What Coq rejects is left out of the project, which is built
    again."""
    outcome = f"Coq rejected lemmas in each of {MOST_ROUNDS} rounds"
    for _ in range(MOST_ROUNDS):
        owned = write_project(papers, folder)
        code, output = _make(folder, jobs, partial(advance, len(owned) + len([*_library()]) + 1))
        if not code:
            outcome = _judged(output)
            break
        errors = [(*owned[path], int(line), problem) for path, line, problem in _ERROR.findall(output) if path in owned]
        if not errors:
            outcome = f"Coq could not build the project: {_brief(output.strip()[-600:])}"
            break
        for paper, file, line, problem in errors:
            lemma = file.lemma_at(line)
            what = f"the step to {plain(lemma.step.conclusion)}" if lemma and lemma.step else "the proof"
            paper.withdraw(
                lemma, f"Coq rejects {what if 'Papers' not in file.module else 'the statements'}: {_brief(problem)}"
            )
    return {claim: paper.failures.get(claim, outcome) for paper in papers for claim in paper.claims}


def _make(folder: Path, jobs: int, advance: Callable[[], None]) -> tuple[int, str]:
    command = ["make", "--keep-going", f"--jobs={jobs}", "--output-sync=target"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS", "COQ"))}
    lines = []
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    ) as make:
        for line in make.stdout or ():
            lines.append(line)
            if line.startswith("coqc "):
                advance()
    return make.returncode, "".join(lines)


def _judged(output: str) -> str:
    """By what the last file printed."""
    _, is_printed, listing = output.rpartition(f" {LAST}.v\n")
    if not is_printed or not listing.startswith(("Axioms:", "Closed under the global context")):
        return "Coq did not print the assumptions of the theorems"
    assumed = re.findall(r"^\S+", listing, re.MULTILINE)[1:] if listing.startswith("Axioms:") else []
    foreign = [name for name in assumed if name not in CLASSICAL]
    return f"the project assumes {', '.join(foreign)}, which is not a classical axiom" if foreign else ACCEPTED


def _brief(problem: str) -> str:
    text = " ".join(problem.split())
    return text if len(text) < 200 else "…" + text[-200:]
