"""Answers each line of JSON, the trees of a step and an effort, with a certificate or null."""

import json
import os
import sys
from pathlib import Path
from typing import Any


def as_tuples(tree: Any) -> Any:
    return tree if isinstance(tree, str) else tuple(map(as_tuples, tree))


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    sys.path.insert(0, str(Path(__file__).parents[3]))
    from verify.coq.certificates.search import certificate

    for line in sys.stdin:
        trees, effort = json.loads(line)
        print(json.dumps(certificate(as_tuples(trees), effort)), flush=True)
