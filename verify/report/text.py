"""Prose, numbers and code from the results, as HTML. Whatever markup they hold comes out as text."""

import re
from decimal import Decimal
from functools import cache

from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

from verify.report.mathml import typeset

SPANS = re.compile(r"(?<!\\)\$\$(?P<display>.+?)\$\$|(?<!\\)\$(?P<inline>[^$]+)\$|`(?P<code>[^`\n]+)`", re.DOTALL)
DOCSTRING = re.compile(r'(?<=:\n) +r?""".*?"""\n', re.DOTALL)


def prose(text: str, compact: bool = False) -> Markup:
    """Text with $…$, $$…$$ and `…`. If `compact`, displayed formulas stay in the line."""
    parts, end = [], 0
    for match in SPANS.finditer(text):
        parts += [_plain(text[end : match.start()]), _span(match, compact)]
        end = match.end()
    joined = Markup().join([*parts, _plain(text[end:])])
    # A word joiner keeps a comma or a bracket on the line of its formula.
    return Markup(re.sub(r"</math>(?=[^\s<])", "</math>&NoBreak;", joined))


def _plain(text: str) -> Markup:
    paragraphs = re.split(r"\n\s*\n", text.replace(r"\$", "$"))
    return Markup('<span class="break"></span>').join(paragraphs)


def _span(match: re.Match[str], compact: bool) -> Markup:
    if match["code"]:
        return Markup("<code>{}</code>").format(match["code"])
    if match["inline"] or compact:
        return typeset(match["inline"] or match["display"])
    return displayed(match["display"])


def displayed(tex: str) -> Markup:
    return Markup('<span class="display">{}</span>').format(typeset(tex, display=True))


def number(value: str | None) -> Markup:
    """A decimal string with every digit kept, and a true minus sign and power of ten."""
    if value is None:
        return Markup("–")
    if re.fullmatch(r"1\.0{6,}[1-9]\d*", str(value)):  # a slight violation, whose zeros nobody can count
        return "1+" + number(f"{Decimal('0' + value[1:]):e}")
    if not (match := re.fullmatch(r"(-?[\d.]+?)(?:\.0)?(?:e\+?(-?\d+))?", str(value))):
        return escape(str(value).replace("inf", "∞").removeprefix("+"))
    mantissa, exponent = (part and part.replace("-", "−") for part in match.groups())
    if not exponent:
        return Markup(mantissa)
    return Markup("{}10<sup>{}</sup>").format("" if mantissa == "1" else f"{mantissa}×", exponent)


@cache
def python(code: str) -> Markup:
    coloured = highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))
    return Markup('<pre class="python"><code>{}</code></pre>').format(Markup(coloured.rstrip()))


def checker(code: str) -> Markup:
    """A claim's or a premise's source, less the docstring, which the page has typeset already."""
    return python(DOCSTRING.sub("", code, count=1))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
