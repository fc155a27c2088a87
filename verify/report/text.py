"""Prose, numbers and code from the results, as HTML. Whatever markup they hold comes out as text."""

import re
from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import cache

from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

from verify.report.mathml import typeset
from verify.results.prose import SPANS

MARKDOWN = MarkdownIt("js-default")  # raw HTML stays text
MARKDOWN.add_render_rule("image", lambda _, tokens, i, *rest: str(escape(tokens[i].content)))  # it would load
ASIDE = "\ue000"
DOCSTRING = re.compile(r'(?<=:\n) +r?""".*?"""\n', re.DOTALL)


def prose(text: str, compact: bool = False, links: Mapping[str, str] | None = None) -> Markup:
    """Text with $…$, $$…$$ and `…`. If `compact`, displayed formulas stay in the line. Names in `links` are linked."""
    parts, end = [], 0
    for match in SPANS.finditer(text):
        parts += [_plain(text[end : match.start()], links), _span(match, compact)]
        end = match.end()
    joined = Markup().join([*parts, _plain(text[end:], links)])
    # A word joiner keeps a comma or a bracket on the line of its formula.
    return Markup(re.sub(r"</math>(?=[^\s<])", "</math>&NoBreak;", joined))


def markdown(text: str) -> Markup:
    """A notebook's prose. Markdown must not see inside its formulas, so they wait outside."""
    spans: list[Markup] = []

    def set_aside(match: re.Match[str]) -> str:
        spans.append(_span(match, False))
        return ASIDE

    html = MARKDOWN.render(SPANS.sub(set_aside, text.replace(ASIDE, "")))
    html = re.sub(r"<(/?)h[12]>", r"<\1h3>", html)
    return Markup(re.sub(f"{ASIDE}(?![^<]*>)", lambda _: spans.pop(0), html))


def _plain(text: str, links: Mapping[str, str] | None) -> Markup:
    paragraphs = re.split(r"\n\s*\n", text.replace(r"\$", "$"))
    return Markup('<span class="break"></span>').join(_linked(paragraph, links or {}) for paragraph in paragraphs)


def _linked(text: str, links: Mapping[str, str]) -> Markup:
    names = "|".join(re.escape(name) for name in sorted(links, key=len, reverse=True) if name and name in text)
    parts = re.split(rf"(?<![\w.])({names})(?![\w′]|\.\w)", text) if names else [text]
    link = Markup('<a href="{}">{}</a>')
    return Markup().join(link.format(links[part], part) if i % 2 else part for i, part in enumerate(parts))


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


def rough(value: Decimal | str, up: bool = False) -> str:
    """Two digits, rounded so that a bound stays a bound. A slight excess over 1 keeps two digits of its own."""
    context, exact = Context(2, ROUND_CEILING if up else ROUND_FLOOR), Decimal(value)
    if 1 < exact < Decimal("1.1") and not up:
        return str(Context(999).add(1, context.subtract(exact, 1)))
    rounded = context.normalize(exact)
    return str(value) if exact.is_infinite() else format(rounded, "f" if -4 < rounded.adjusted() < 4 else "e")


@cache
def python(code: str) -> Markup:
    coloured = highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))
    return Markup('<pre class="python"><code>{}</code></pre>').format(Markup(coloured.rstrip()))


def checker(code: str) -> Markup:
    """A claim's or a premise's source, less the docstring, which the page has typeset already."""
    return python(DOCSTRING.sub("", code, count=1))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else 'errata' if noun == 'erratum' else noun + 's'}"
