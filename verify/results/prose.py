"""The prose in results, which has $…$ for formulas and `…` for code, as plain text for a terminal."""

import html
import re
import unicodedata
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

SPANS = re.compile(r"(?<!\\)\$\$(?P<display>.+?)\$\$|(?<!\\)\$(?P<inline>[^$]+)\$|`(?P<code>[^`\n]+)`", re.DOTALL)
# What the converter lacks or sets badly, and what to write in its place.
REWRITES = {
    r"\\(begin|end)\{(?:aligned|gathered)\}": r"\\\1{align*}",
    r"\\arg(?![A-Za-z])": r"\\operatorname{arg}",
    r"\\bar(?![A-Za-z])": r"\\overline",  # a macron merges with the top of σ
    r":=": "≔",
}
RELATIONS = set(":≔=<>≤≥≠≈∈∉⊂⊆⪰⪯≻≺→⇒⟹⇔⟺")
SCRIPT_END = "\0"  # in one line, a space must part a script from a letter that follows


def plain(text: str) -> str:
    text = SPANS.sub(lambda match: match["code"] or in_one_line(match["inline"] or match["display"]), text)
    return "".join(filter(str.isprintable, " ".join(text.split())))


def in_one_line(tex: str) -> str:
    """The formula in Unicode, with _ and ^ for its scripts."""
    try:
        return re.sub(rf"{SCRIPT_END}|(?<=[(−/]) ", "", _flat(convert_to_element(rewritten(tex))))
    except Exception:  # latex2mathml's errors have no common base
        return tex


def _flat(element: Element) -> str:
    parts = [_flat(child) for child in element]
    bare = [part.replace(SCRIPT_END, "") for part in parts]
    grouped = [part if re.fullmatch(r"\w+|.", part) else f"({part})" for part in bare]
    if element.tag in ("mtable", "mtr"):
        return ("; " if element.tag == "mtable" else ", ").join(parts)
    if element.tag == "mspace":
        return " "
    if element.tag == "msqrt":
        return "√" + "".join(grouped)
    if marks := {"msub": "_", "msup": "^", "msubsup": "_^", "mfrac": "/"}.get(element.tag):
        first = grouped[0] if marks == "/" else bare[0]
        return first + "".join(mark + part for mark, part in zip(marks, grouped[1:])) + SCRIPT_END
    text = unicodedata.normalize("NFKC", html.unescape(element.text or ""))
    if text in ("log", "exp", "ln"):
        return f" {text}{SCRIPT_END}"
    if element.tag == "mtext" or text == ",":
        return text + " "
    return f" {text} " if text in RELATIONS | {"+"} else re.sub(rf"{SCRIPT_END}(?=\w)", " ", text + "".join(parts))


def rewritten(tex: str) -> str:
    for pattern, replacement in REWRITES.items():
        tex = re.sub(pattern, replacement, tex)
    return tex
