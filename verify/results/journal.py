"""The journal from which an interrupted run goes on."""

import json
from pathlib import Path

from verify.errors import UsageError
from verify.results.runs import Results
from verify.results.storage import write_text

JOURNAL_FILE = "unfinished.jsonl"


class Journal:
    """One line per finished claim, written at once. A line torn by a kill is passed over."""

    def __init__(self, out: Path, header: Results, fingerprints: dict[str, str]) -> None:
        self.path, self.header, self.fingerprints = out / JOURNAL_FILE, header, fingerprints

    def start(self, records: dict[str, Results]) -> None:
        lines = self.header, *map(self._stamped, records.values())
        write_text(self.path, "".join(json.dumps(line) + "\n" for line in lines))

    def append(self, record: Results) -> None:
        try:
            with self.path.open("a", encoding="utf-8") as file:
                file.write(json.dumps(self._stamped(record)) + "\n")
        except OSError as error:
            raise OSError(f"cannot write {self.path}: {error.strerror or error}") from None

    def read(self) -> dict[str, Results]:
        """The records whose claims still have the fingerprint that they had then."""
        entries = []
        for line in self.path.read_bytes().splitlines():
            try:
                entries.append(json.loads(line))
            except ValueError:
                continue
        if not entries or not all(isinstance(entry, dict) for entry in entries) or "seed" not in entries[0]:
            raise UsageError(f"{self.path} is damaged; run without --resume")
        for name, value in self.header.items():
            if entries[0].get(name) != value:
                raise UsageError(f"cannot resume: that run had {name} {entries[0].get(name)}, and this one has {value}")
        stamped = ((entry.pop("fingerprint", None), entry) for entry in entries[1:] if "id" in entry)
        return {entry["id"]: entry for stamp, entry in stamped if stamp and stamp == self.fingerprints.get(entry["id"])}

    def _stamped(self, record: Results) -> Results:
        return record | {"fingerprint": self.fingerprints.get(record["id"])}
