"""Answers each line of SMT-LIB text, given as a JSON string, with cvc5's verdict. It imports nothing of ours."""

import json
import sys

try:
    import cvc5
except ImportError:
    cvc5 = None

WORK = 40_000


def answer(script: str) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(WORK))
    parser, output = cvc5.InputParser(solver), ""
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.strip() if output.strip() in ("sat", "unsat") else "unknown"


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line)) if cvc5 else "missing"), flush=True)
