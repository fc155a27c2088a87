"""Reads and writes the JSON files that users keep."""

import json
import os
from pathlib import Path
from typing import Any

from verify.errors import UsageError

FORMAT = 1


def read_document(path: Path, kind: str, required: dict[str, type]) -> dict[str, Any]:
    """A file of this kind, in any Unicode encoding, that has the required fields."""
    try:
        document = json.loads(path.read_bytes())  # from bytes, json detects UTF-16 and a byte-order mark
    except OSError as error:
        raise UsageError(f"cannot read the {kind} file {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path} is damaged, or is not a {kind} file: it is not valid JSON ({error})") from None
    if not isinstance(document, dict) or type(document.get("format")) is not int or document["format"] < 1:
        raise UsageError(f"{path} is not a lemmacheck {kind} file: it has no format number")
    if document["format"] > FORMAT:
        raise UsageError(f"{path} has format {document['format']}, which is newer than {FORMAT}; upgrade lemmacheck")
    require(document, required, f"{path} is damaged, or is not a {kind} file: it")
    return document


def require(record: Any, fields: dict[str, Any], context: str) -> None:
    for name, expected in fields.items():
        if not isinstance(record, dict) or not isinstance(record.get(name), expected):
            raise UsageError(f"{context} has no valid '{name}'")


def write_document(path: Path, document: dict[str, Any]) -> None:
    write_text(path, json.dumps({"format": FORMAT} | document, indent=1, ensure_ascii=False) + "\n")


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step, so that an interruption leaves the old one or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        draft.unlink(missing_ok=True)
