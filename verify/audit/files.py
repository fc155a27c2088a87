"""Reads stored records from JSON, lines of JSON, CSV, .npz and .mat files."""

import codecs
import csv
import io
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from verify.audit.fields import proper_name
from verify.errors import UsageError

_INDEXED = re.compile(r"(.*?)[\s_.\[(]*((?:\d+[\s_.,\[\]()]*)*)")  # as in x1, H_1_2, g[0] and H(1,2)


def records_in(path: Path) -> list[Any]:
    try:
        records = [record for stored in _stored(path) for record in _unwrapped(stored, 0)]
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror or error}") from None
    except RecursionError:
        raise UsageError(f"cannot read {path}: it is nested too deeply") from None
    except Exception as error:  # the readers of damaged archives raise all kinds
        raise UsageError(f"cannot read {path}: {error}") from None
    if not records:
        raise UsageError(f"{path} holds no steps")
    return records


def _stored(path: Path) -> Iterator[Any]:
    data = path.read_bytes()
    if data.startswith(b"PK"):
        with np.load(path, allow_pickle=False) as archive:
            yield {name: archive[name] if proper_name(name) else "unread" for name in archive}
    elif data.startswith(b"MATLAB") or path.suffix.lower() == ".mat":
        yield from _unwrapped(_from_matlab(path, data), -1)
    else:
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as Windows PowerShell redirects
        text = data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace").rstrip()
        is_table = path.suffix.lower() in (".csv", ".tsv") or not re.search(r"^\s*[{\[]|\A\Z", text, re.MULTILINE)
        yield from _from_csv(text) if is_table else _from_json(text)


def _from_json(text: str) -> Iterator[Any]:
    decoder, position = json.JSONDecoder(object_pairs_hook=_once_each, parse_int=float), 0
    while position < len(text):
        while text[position].isspace():
            position += 1
        try:
            value, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno} has {text[max(error.pos - 20, 0) : error.pos + 20]!r}"
            raise ValueError(f"it is not .npz, .mat, CSV or valid JSON: {place} ({error.msg})") from None
        yield from value if isinstance(value, list) else [value]


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    names = [name for name, _ in pairs]
    if twice := [name for name in names if proper_name(name) and names.count(name) > 1]:
        raise ValueError(f"{twice[0]} is given twice in one record")
    return dict(pairs)


def _from_matlab(path: Path, data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith((b"MATLAB 7.3", b"\x89HDF", b"#")):
        raise ValueError("this kind of .mat file is not supported; save it with the option -v7")
    return {name: value for name, value in loadmat(path, simplify_cells=True).items() if not name.startswith("__")}


def _unwrapped(stored: Any, axis: int) -> list[Any]:
    """A record, or the records among its fields, beside which it may hold options and the like."""
    if not isinstance(stored, Mapping):
        return [stored]
    if _has_a_step(stored):
        return _unstacked(stored, axis)
    inner = [item for value in stored.values() for item in (value if isinstance(value, list) else [value])]
    is_record = [isinstance(item, Mapping) and _has(item, "g") for item in inner]
    return [record for item, is_one in zip(inner, is_record) if is_one for record in _unstacked(item, axis)] or [stored]


def _has(record: Mapping[str, Any], own: str) -> bool:
    return any(proper_name(name) == own and not _holds_records(value) for name, value in record.items())


def _has_a_step(record: Mapping[str, Any]) -> bool:
    return _has(record, "step") and _has(record, "g")


def _holds_records(value: Any) -> bool:
    return isinstance(value[0] if isinstance(value, list) and value else value, Mapping)


def _unstacked(record: Mapping[str, Any], axis: int) -> list[Any]:
    """Several records of one dimension may be stacked: along the first axis in NumPy, and the last in MATLAB."""
    stack = next((value for name, value in record.items() if proper_name(name) == "H" and _depth(value) == 3), None)
    if stack is None:
        return _of_one_variable(record)
    count, columns = np.shape(stack)[axis], {n: v for n, v in record.items() if proper_name(n) and _depth(v)}
    for name, value in columns.items():
        if np.shape(value)[axis] != count:
            raise ValueError(f"H holds {count} matrices along axis {axis}, but {name} has shape {np.shape(value)}")
    return [{**record, **{name: np.take(value, k, axis) for name, value in columns.items()}} for k in range(count)]


def _of_one_variable(record: Mapping[str, Any]) -> list[Any]:
    """A stack of those has lost its other axes, and shows only in its several radii or σ."""
    sizes = [value for name, value in record.items() if proper_name(name) in ("radius", "sigma") and _depth(value) == 1]
    count = len(sizes[0]) if sizes else 1
    columns = {name: np.ravel(value) for name, value in record.items() if count > 1 and 0 < _depth(value) < 3}
    columns = {name: column for name, column in columns.items() if len(column) == count}
    if "H" not in map(proper_name, columns):
        return [record]
    return [{**record, **{name: column[k] for name, column in columns.items()}} for k in range(count)]


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if isinstance(value, list) and value else getattr(value, "ndim", 0)


def _from_csv(text: str) -> Iterator[dict[str, Any]]:
    """A vector is one cell, or a column for each entry. Lines above the header are passed over."""
    for delimiter in ",;\t|":
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True))
        for start, header in enumerate(rows):
            names = [_INDEXED.fullmatch(cell.strip("# \t\xa0")) for cell in header]
            if {"g", "step"} <= {proper_name(name[1]) for name in names if name}:
                body = [
                    (n, row)
                    for n, row in enumerate(rows[start + 1 :], start + 2)
                    if "".join(row).strip() and row != header
                ]
                yield from (_row(names, row, delimiter, line) for line, row in body if row[0].split()[:1] != ["#"])
                return
    raise ValueError(f"it is not .npz, .mat or JSON, and no line of it names the columns g and step: {text[:80]!r}")


def _row(names: list[Any], cells: list[str], delimiter: str, line: int) -> dict[str, Any]:
    if (len(cells) < len(names) and names[len(cells)][0]) or "".join(cells[len(names) :]).strip():
        raise ValueError(f"line {line} has {len(cells)} cells, and the header {len(names)}")
    columns = defaultdict(list)
    for position, (name, cell) in enumerate(zip(names, cells)):
        indices = [int(index) for index in re.findall(r"\d+", name[2])]
        columns[name[1]].append((indices, position, _cell(cell, delimiter)))
    columns.pop("", None)
    record = {}
    for stem, entries in columns.items():
        if proper_name(stem) and len({tuple(entry[0]) for entry in entries}) < len(entries) < 100:
            raise ValueError(f"the header has a column of {stem} twice")
        # From ten variables on, a name such as H110 says nothing about its place.
        is_run_together = len(entries) >= 100 and len(entries[0][0]) == 1
        values = [entry[2] for entry in (entries if is_run_together else sorted(entries))]
        record[stem] = values[0] if len(values) == 1 else values if any(v is not None for v in values) else None
    return record


def _cell(text: str, delimiter: str) -> Any:
    text = text.strip().replace("−", "-")
    if delimiter != "," and re.fullmatch(r"[-+]?\d*,\d+([eE][-+]?\d+)?", text):
        return text.replace(",", ".")
    words = re.findall(r"[^\s,;\[\]()]+", text)
    return words if len(words) > 1 or text.startswith("[") else text or None
