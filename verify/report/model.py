"""What the pages show: claims under results, results under papers, and each finding once."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from verify.language.claims import FINDING_KINDS, slug

Record = dict[str, Any]

UNCHECKED = "unchecked"
WEAKEST_FIRST = ("refuted", "error", "inconclusive", "holds", "proved")


def stem(name: str) -> str:
    """A file name that is safe on any system and in a link. No id holds two hyphens in a row."""
    return re.sub(r"[^A-Za-z0-9._~-]", lambda match: f"_{ord(match[0]):x}", name.replace("/", "--"))


@dataclass(eq=False)
class Paper:
    key: str
    details: Record
    """Its entry in the results: title, authors, version and so on, any of which may be missing."""
    results: dict[str, "Result"] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return str(self.details.get("short_title") or self.key)

    @property
    def is_published(self) -> bool:
        """As against a user's draft, of which nothing is "printed"."""
        return bool(self.details.get("authors") or self.details.get("citation"))

    @property
    def page(self) -> str:
        return f"papers/{stem(self.key)}.html"

    @property
    def claims(self) -> list[Record]:
        return [claim for result in self.results.values() for claim in result.claims]

    @property
    def counts(self) -> Counter[str]:
        return Counter(claim["verdict"] for claim in self.claims)

    def result(self, name: str, numbered: bool = False) -> "Result":
        return self.results.setdefault(slug(name), Result(self, re.sub(r"^Remark (?=\D)", "Remark: ", name), numbered))


@dataclass(eq=False)
class Result:
    """A lemma, theorem, step or remark, with a claim for each of its conclusions and forms."""

    paper: Paper
    name: str
    numbered: bool
    claims: list[Record] = field(default_factory=list)
    uses: list["Result"] = field(default_factory=list)

    @property
    def anchor(self) -> str:
        return stem(slug(self.name))

    @property
    def page(self) -> str:
        return f"{self.paper.page}#{self.anchor}"

    @property
    def printed(self) -> list[Record]:
        """The claims that speak for it: those as printed or, if it has none, its other forms."""
        return [claim for claim in self.claims if not claim["form"]] or self.claims

    @property
    def verdict(self) -> str:
        return min((claim["verdict"] for claim in self.printed), key=WEAKEST_FIRST.index, default=UNCHECKED)

    @cached_property
    def leans_on(self) -> list["Result"]:
        """The refuted results that its proof uses, directly or through others."""
        reached = [self]
        for result in reached:
            reached.extend(used for used in result.uses if used not in reached)
        return [result for result in reached[1:] if result.verdict == "refuted"]


@dataclass(eq=False)
class Finding:
    kind: str
    summary: str
    explanation: str
    order_survives: bool
    repairs: list[str]
    script: str
    prior_work: str
    claims: list[Record] = field(default_factory=list)
    number: int = 0

    @property
    def paper(self) -> Paper:
        return self.claims[0]["paper"]

    @property
    def title(self) -> str:
        """The paper, and the results that it touches there. A lone claim goes by its own name."""
        own = [claim for claim in self.claims if claim["paper"] is self.paper]
        names = dict.fromkeys(claim["name"] if len(own) == 1 else claim["result"].name for claim in own)
        return f"{self.paper.name} · {', '.join(names)}"

    @property
    def page(self) -> str:
        return f"findings/{stem(self.claims[0]['id'])}.html"

    @property
    def notebook(self) -> str:
        return self.page.removesuffix(".html") + ".ipynb"

    @property
    def seriousness(self) -> tuple[bool, int]:
        """Lower is more serious."""
        return self.order_survives, (*FINDING_KINDS, self.kind).index(self.kind)
