"""TeX to MathML that is safe to embed, and that browsers space and break much as TeX would."""

import html
import re
import unicodedata
from functools import cache
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from verify.results.prose import RELATIONS, rewritten

# \href, \style and \class would let a statement load or restyle things.
LAYOUT_ATTRIBUTES = {
    *("accent", "columnalign", "displaystyle", "fence", "form", "linethickness", "lspace", "mathvariant"),
    *("maxsize", "minsize", "movablelimits", "rspace", "scriptlevel", "stretchy", "width"),
}
# MathML Core has no mathvariant but "normal". Unicode names its letters in one of these two ways.
ALPHABETS = {
    "script": ("MATHEMATICAL SCRIPT", "SCRIPT"),
    "double-struck": ("MATHEMATICAL DOUBLE-STRUCK", "DOUBLE-STRUCK"),
    "fraktur": ("MATHEMATICAL FRAKTUR", "BLACK-LETTER"),
    "bold": ("MATHEMATICAL BOLD",),
    "bold-italic": ("MATHEMATICAL BOLD ITALIC",),
}
GLYPHS = {"*": "∗", "^": "ˆ", "~": "˜"}
SIGNS = set("+−±")
OPENING, CLOSING, UNSPACED = set("([{⌈⌊⟨"), set(")]}⌉⌋⟩"), set("|‖/∇∂…")
SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
THIN = "0.167em"


@cache
def typeset(tex: str, display: bool = False) -> Markup:
    """The formula, in pieces between which a line may break; or its source, if it does not parse."""
    try:
        row = convert_to_element(rewritten(tex), display="block" if display else "inline")[0]
        _clean(row)
    except Exception:  # latex2mathml's errors have no common base
        return Markup('<code class="unparsed" title="This formula could not be typeset">{}</code>').format(tex)
    opening = '<math displaystyle="true">' if display else "<math>"
    return Markup("<wbr>".join(f"{opening}{piece}</math>" for piece in _pieces(row)))


def _clean(element: Element, in_script: bool = False) -> None:
    # The converter leaves character references in the text, and its own serialiser unescapes markup.
    element.text = re.sub(r"&#x\w+;", lambda match: html.unescape(match[0]), element.text or "")
    if re.match(r"\\[A-Za-z]", element.text) or not re.fullmatch(r"m[a-z]+|none", element.tag):
        raise ValueError(f"unknown command {element.text}")
    if element.tag in ("msub", "msup", "mfrac") and len(element) != 2:
        raise ValueError("an argument is missing")
    element.attrib = {name: value for name, value in element.items() if name in LAYOUT_ATTRIBUTES}
    if alphabet := ALPHABETS.get(element.get("mathvariant", "")):
        element.text = "".join(_letter(character, alphabet) for character in element.text)
    for index, child in enumerate(element):
        _clean(child, in_script or (index > 0 and element.tag in SCRIPTS))
    if element.tag in ("mrow", "mtd", "mstyle"):
        _space_row(element)
    elif element.tag == "mover" and element[-1].text in ("ˆ", "˜", "˙"):
        element.set("accent", "true")
    elif element.tag == "msup" and element[1].text in ("′", "″", "‴"):
        element.tag = "mrow"  # the glyph is raised already
    elif element.tag == "mo":
        _set_operator(element, in_script)


def _set_operator(operator: Element, in_script: bool) -> None:
    operator.text = GLYPHS.get(operator.text or "", operator.text)
    if in_script or operator.text in OPENING | CLOSING | UNSPACED:
        operator.attrib |= {"lspace": "0", "rspace": "0"}
    if operator.text in ("|", "‖") and "minsize" not in operator.attrib:
        operator.attrib.setdefault("stretchy", "false")


def _letter(character: str, alphabet: tuple[str, ...]) -> str:
    name = re.sub(r"^(LATIN|GREEK) | LETTER", "", unicodedata.name(character, "")).strip()
    for prefix in alphabet:
        try:
            return unicodedata.lookup(f"{prefix} {name}")
        except KeyError:
            continue
    return character


def _space_row(row: Element) -> None:
    """Tell signs from subtractions, and set names such as log and min apart from their neighbours."""
    symbols = [_nucleus(child) for child in row]
    texts = ["(", *(symbol.text for symbol in symbols), ")"]
    for before, symbol, after in zip(texts, symbols, texts[2:]):
        begins = before in OPENING | RELATIONS | SIGNS | {",", "/"}
        if symbol.text in SIGNS and begins:
            symbol.attrib |= {"form": "prefix", "lspace": "0", "rspace": "0"}
        elif symbol.text in RELATIONS | SIGNS:
            symbol.tag = "mo"
            symbol.set("form", "infix")
        elif symbol.tag in ("mi", "mo") and re.fullmatch(r"[A-Za-z]{2,}", symbol.text or ""):
            symbol.tag = "mo"
            symbol.set("lspace", "0" if begins else THIN)
            symbol.set("rspace", "0" if after in OPENING | CLOSING else THIN)


def _nucleus(element: Element) -> Element:
    return _nucleus(element[0]) if element.tag in SCRIPTS else element


def _pieces(row: Element) -> list[str]:
    """Browsers never break a line inside <math>, so end one after each relation, sum, word and wide space."""
    pieces, depth = [""], 0
    for child in row:
        pieces[-1] += tostring(child, encoding="unicode", short_empty_elements=False)
        text = _nucleus(child).text
        depth += (text in OPENING) - (text in CLOSING)
        is_operator = child.get("form") == "infix" or (text == "," and not depth)
        is_wide = child.get("width") in ("1em", "2em")
        if (is_operator and (text in RELATIONS or not depth)) or is_wide or child.tag == "mtext":
            pieces.append("")
    return [piece for piece in pieces if piece]
