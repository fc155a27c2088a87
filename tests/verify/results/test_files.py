import json

import pytest

from verify.errors import UsageError
from verify.language.sources import Instance
from verify.results.journal import Journal
from verify.results.runs import destination, read_results
from verify.results.storage import write_document
from verify.results.witnesses import read_witness

WITNESS = {"format": 1, "claim": "paper/σ", "digits": 50, "choices": {"x": "1/64"}}
HEADER = {"commit": "abc", "seed": 0, "profile": "default", "digits": 50, "versions": {}}


def results(*ids, partial):
    return HEADER | {"partial": partial, "claims": [{"id": i, "verdict": "holds", "instances": 1} for i in ids]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_saved_again_by_another_editor_opens(tmp_path, encoding):
    path = tmp_path / "w.json"
    path.write_bytes(json.dumps(WITNESS, indent=1, ensure_ascii=False).replace("\n", "\r\n").encode(encoding))
    assert (read_witness(path).claim, read_witness(path).choices) == ("paper/σ", {"x": "1/64"})


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_witness, "", "not valid JSON"),
        (read_witness, json.dumps(WITNESS)[:30], "damaged"),
        (read_witness, "[1]", "not a lemmacheck witness"),
        (read_witness, json.dumps(WITNESS | {"format": 2}), "newer"),
        (read_witness, json.dumps(WITNESS | {"choices": {"x": 0.1}}), "must be text"),
        (read_results, json.dumps(WITNESS), "not a results file"),
        (read_results, json.dumps(HEADER | {"format": 1, "claims": [{"id": "a"}]}), "claim 1 has no valid 'verdict'"),
    ],
)
def test_a_bad_file_gets_its_cause(tmp_path, read, text, message):
    (tmp_path / "file.json").write_text(text)
    with pytest.raises(UsageError, match=message):
        read(tmp_path / "file.json")


@pytest.mark.parametrize("choices", [{"x": "2"}, {"x": "nan"}, {"x": "1e999999999"}, {"y": "1"}])
def test_a_witness_cannot_leave_the_sources_range(choices):
    with pytest.raises(UsageError):
        Instance.replayed(lambda draw: draw.real("x", 0, 1), choices, 50)


def test_only_a_run_that_covers_it_replaces_a_full_run(tmp_path):
    write_document(tmp_path / "results.json", results("a/1", "b/1", partial=False))
    assert destination(tmp_path, results("a/1", "b/2", partial=False)) == tmp_path
    assert destination(tmp_path, results("a/1", partial=True)) == tmp_path / "partial"
    assert destination(tmp_path, results("mine/1", partial=False)) == tmp_path / "partial"


def test_the_journal_survives_a_torn_line_and_refuses_other_settings(tmp_path):
    journal = Journal(tmp_path, HEADER, {"a/1": "digest"})
    journal.start({"a/1": {"id": "a/1"}})
    journal.path.write_text(journal.path.read_text() + '{"id": "a/2", "verd')
    assert list(journal.read()) == ["a/1"]
    with pytest.raises(UsageError, match="seed 0"):
        Journal(tmp_path, HEADER | {"seed": 1}, {}).read()
