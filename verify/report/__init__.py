"""The HTML report. It reads results and computes no verdict."""

from pathlib import Path
from typing import Any

from jinja2 import Environment

from verify.storage import write_text

PAGE = """<!doctype html><meta charset="utf-8"><title>lemmacheck</title><table>
<tr><th>claim<th>statement<th>verdict<th>instances<th>constant<th>witness
{% for c in claims %}<tr><td>{{ c.id }}<td>{{ c.statement }}<td>{{ c.verdict }}<td>{{ c.instances }}
<td>{{ c.constant or "" }}<td>{{ c.witness.description if c.witness }}{% endfor %}</table>"""


def build_report(results: dict[str, Any], out: Path) -> Path:
    """Write out/html/ and return its first page."""
    page = out / "html" / "index.html"
    write_text(page, Environment(autoescape=True).from_string(PAGE).render(results))
    return page
