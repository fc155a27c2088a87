"""`verify.check`: one claim's verdict, for a script or a notebook."""

from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from verify.errors import UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.report import text
from verify.run import messages
from verify.run.runner import Runner


@dataclass(frozen=True, repr=False)
class Result:
    """It is true if the claim holds or is proved."""

    id: str
    verdict: str
    reason: str
    record: dict[str, Any] = field(hash=False)
    """All that results.json would say of the claim."""

    def __bool__(self) -> bool:
        return self.verdict in ("proved", "holds")

    def __repr__(self) -> str:
        return "\n".join(filter(None, (messages.failure(self.record, is_stored=False), self._measured())))

    def _repr_html_(self) -> str:
        lines = [text.prose(line) for line in (self.record["statement"], self.reason, self._measured()) if line]
        if witness := self.record.get("witness"):
            lines += [text.prose(line) for line in messages.in_prose(witness)]
        heading = Markup("<p><code>{}</code>: <strong>{}</strong></p>").format(self.id, self.verdict)
        return str(heading + Markup().join(Markup("<p>{}</p>").format(line) for line in lines))

    def _measured(self) -> str:
        figures = {"tightness": self.record["tightness"]}
        figures |= {f"{name} constant": value for name, value in (self.record["constant"] or {}).items()}
        shown = [f"{self.record['instances']} instances", *(f"{name} {x}" for name, x in figures.items() if x)]
        return "  " + ", ".join(shown) if self else ""


def checked(claim: Claim, settings: Settings) -> Result:
    if not isinstance(claim, Claim):
        raise UsageError(f"check() takes a function that is marked with @claim or @theorem, and not {claim!r}")
    record = Runner([claim], settings).check(claim)
    return Result(record["id"], record["verdict"], record["reason"], record)
