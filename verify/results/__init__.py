"""The files that users keep: results.json, the journal of a run, and witnesses."""
