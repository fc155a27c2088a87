"""A claim's record as LaTeX, for a manuscript or a referee's report. It needs only amsmath and amssymb."""

import re
import unicodedata

from verify.report import proof_lines
from verify.report.mathml import typeset
from verify.report.model import Record
from verify.results.prose import SPANS
from verify.run.messages import in_prose

PREAMBLE = "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\allowdisplaybreaks\n\\sloppy\n\\begin{document}"
ESCAPES = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    **{sign: f"${sign}$" for sign in "<>|"},
    **{"–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''", "…": r"\dots{}", "§": r"\S{}"},
}
SIGNS = {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "−": "-", "‖": r"\|", "∞": r"\infty", "→": r"\to", "√": r"\surd"} | {
    **{"×": r"\times", "·": r"\cdot", "∇": r"\nabla", "∈": r"\in", "′": "{}'", "ℝ": r"\mathbb{R}", "ᵀ": "{}^T"},
    **{"⌈": r"\lceil", "⌉": r"\rceil", "⌊": r"\lfloor", "⌋": r"\rfloor", "∘": r"\circ", "•": r"\bullet", "⁻": "{}^-"},
}
ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030c": "v", "\u0327": "c"}
# A formula may hold only what the report can typeset, and none of these, which do more than typeset.
UNSAFE = re.compile(
    r"\\(href|url|style|class|color|textcolor|[gex]?def|(re)?newcommand|let|verb|end\{document)|\^\^|%|#"
)


def as_latex(record: Record) -> str:
    formal, proof = record.get("formal"), record.get("proof") or {}
    parts = [_titled(" ".join(filter(None, (record["result"], _variant(record)))), prose(record["statement"]))]
    if formal:
        rules = [f"\\item[{{{prose(rule['name'])}}}] {_formula(rule['formula'])}" for rule in formal["hypotheses"]]
        parts += [_titled("Hypotheses", _listed("description", rules))] * bool(rules)
        parts.append(_titled("Conclusion", _formula(formal["formula"])))
        parts.append(_notation([*formal["notation"], *proof.get("notation", ())]))
    if witness := record.get("witness"):
        parts.append(_titled("Counterexample", _counterexample(witness)))
    elif record["verdict"] == "proved":
        parts.append(_titled("Proof", _proof(proof)))
    else:
        parts.append(_titled("Status", prose(f"Not proved. Its verdict is `{record['verdict']}`. {record['reason']}")))
    return "\n\n".join(filter(None, parts))


def as_document(records: list[Record]) -> str:
    return "\n\n".join([PREAMBLE, *map(as_latex, records), "\\end{document}"])


def prose(text: str) -> str:
    """Text with $…$ and `…`. All else stays text."""
    parts, end = [], 0
    for match in SPANS.finditer(text):
        formula = match["inline"] or match["display"]
        parts += [_text(text[end : match.start()]), _formula(formula) if formula else _code(match["code"])]
        end = match.end()
    return "".join([*parts, _text(text[end:])])


def _text(text: str) -> str:
    return "".join(map(_character, " ".join(re.split(r"\s+", text.replace(r"\$", "$")))))


def _code(text: str) -> str:
    return rf"\texttt{{{_text(text)}}}"


def _character(character: str) -> str:
    if character in ESCAPES or " " <= character <= "~":
        return ESCAPES.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in ACCENTS:
        return rf"\{ACCENTS[marks[0]]}{{{letter}}}"
    return rf"\ensuremath{{{_sign(character)}}}"


def _sign(character: str) -> str:
    name, plain = unicodedata.name(character, ""), unicodedata.normalize("NFKC", character)
    if character in SIGNS:
        return SIGNS[character] + " "
    if name.startswith(("SUPERSCRIPT", "SUBSCRIPT", "LATIN SUBSCRIPT")) and plain.isascii():
        return "{}" + ("^" if name.startswith("SUPER") else "_") + f"{{{plain}}}"
    letter = name.rpartition(" ")[2].replace("LAMDA", "LAMBDA").title()
    if name.startswith("GREEK SMALL LETTER") and len(name.split()) == 4 and letter != "Omicron":
        return f"\\{letter.lower()} "
    if name.startswith("GREEK CAPITAL") and letter in [
        "Gamma",
        "Delta",
        "Theta",
        "Lambda",
        "Xi",
        "Pi",
        "Sigma",
        "Phi",
        "Psi",
        "Omega",
    ]:
        return f"\\{letter} "
    return rf"\text{{[U+{ord(character):04X}]}}"


def _formula(tex: str) -> str:
    """In the line, where TeX can break it."""
    if UNSAFE.search(tex) or not _is_balanced(tex) or "unparsed" in typeset(tex):
        return _code(tex)
    signs = "".join(c if " " <= c <= "~" else " " if c.isspace() else rf"\ensuremath{{{_sign(c)}}}" for c in tex)
    return rf"$\displaystyle {signs}$"


def _is_balanced(tex: str) -> bool:
    depth, bare = 0, re.sub(r"\\.", "", tex)
    for character in bare:
        if (depth := depth + (character == "{") - (character == "}")) < 0:
            return False
    return not depth and "$" not in bare and not bare.endswith("\\")


def _variant(record: Record) -> str:
    return ", ".join(filter(None, (record["equation"] and f"({record['equation']})", record["form"])))


def _titled(title: str, body: str) -> str:
    return f"\\paragraph{{{prose(title)}.}}\n{body}"


def _listed(environment: str, items: list[str]) -> str:
    return "\n".join([rf"\mbox{{}}\begin{{{environment}}}", *items, rf"\end{{{environment}}}"])


def _notation(entries: list[Record]) -> str:
    items = {}
    for entry in entries:
        defined = entry["name"] + (f" := {entry['definition']}" if entry["definition"] else "")
        if entry["definition"] or entry["about"]:
            items[defined] = rf"\item {_formula(defined)}" + (f": {prose(entry['about'])}" if entry["about"] else "")
    return _titled("Notation", _listed("itemize", list(items.values()))) if items else ""


def _counterexample(witness: Record) -> str:
    *lines, claimed = map(prose, in_prose(witness))
    verdict = claimed + ", which is false" * (witness["relation"] != "is")
    return _listed("itemize", [rf"\item {line}." for line in (*lines, verdict)])


def _proof(proof: Record) -> str:
    premises = [rf"\item[{{{prose(p['name'])}}}] {prose(p['statement'])}" for p in proof["premises"]]
    taken = "These premises were tested, and not proved." + _listed("description", premises) if premises else ""
    return taken + _listed("enumerate", [rf"\item {_line(line)}" for line in proof_lines.of_proof(proof["steps"])])


def _line(line: proof_lines.Line) -> str:
    supposing = f"If {' and '.join(map(_formula, line.supposing))}, then " * bool(line.supposing)
    how = f"induction on {_formula(line.induction_on)}, from " * bool(line.induction_on)
    reasons = f", by {how}{', '.join(map(_reason, line.by))}" * bool(line.by)
    return f"{prose(line.label)} {supposing}{_formula(line.formula)}{reasons}.".strip()


def _reason(cited: Record) -> str:
    if "line" in cited:
        return f"step {cited['line']}"
    if "formula" in cited:
        return ("the definition of " if cited.get("definition") else "") + _formula(cited["formula"])
    if name := cited.get("claim") or cited.get("axiom"):
        return _code(name)
    return prose(cited.get("assumption") or "the premises")
