"""Runs a notebook's cells, which it reads from a JSON file, and leaves there what each printed."""

import ast
import contextlib
import io
import json
import sys
import traceback
from pathlib import Path


def output_of(source: str, scope: dict[str, object]) -> str:
    """As in Jupyter, a cell that ends with an expression shows its value."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            body = ast.parse(source).body
            last = [body.pop()] if body and isinstance(body[-1], ast.Expr) else []
            exec(compile(ast.Module(body, []), "<cell>", "exec"), scope)
            if last:
                exec(compile(ast.Interactive(last), "<cell>", "single"), scope)
        except Exception:
            sys.exit(f"{source}\n\n{traceback.format_exc(limit=-1)}")
    return output.getvalue()


if __name__ == "__main__":
    # The page says that a notebook has no help from this project. Here, such an import fails.
    sys.modules.update(dict.fromkeys(("verify", "theorems", "reference_solvers")))  # type: ignore[arg-type]
    exchange, names = Path(sys.argv[1]), dict[str, object](__name__="__main__")
    outputs = [output_of(source, names) for source in json.loads(exchange.read_text("ascii"))["code"]]
    exchange.write_text(json.dumps({"outputs": outputs}), "ascii")
