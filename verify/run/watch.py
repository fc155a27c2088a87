"""What a process that runs a user's code leaves behind: what it printed, and where it was if it died or hung."""

import faulthandler
import io
import re
import signal
import sys
from pathlib import Path

from verify.limits import collect_garbage_rarely, watchdog

MOST_LINES = 50  # of what a claim prints, since it runs on thousands of instances
_OURS = (
    str(Path(__file__).parents[1]),
    str(Path(__file__).parents[2] / "reference_solvers"),
    sys.prefix,
    sys.base_prefix,
    "<",
)


class Head(io.TextIOBase):
    """Writes the first lines to a file at once, so that they outlive the process."""

    encoding = "utf-8"

    def __init__(self, path: Path) -> None:
        self.path, self.lines = path, 0

    def write(self, text: str) -> int:
        if self.lines < MOST_LINES:
            self.lines += text.count("\n")
            with self.path.open("a", encoding="utf-8", errors="backslashreplace") as file:
                file.write(text[:10_000] + "… and later lines are not shown\n" * (self.lines >= MOST_LINES))
        return len(text)


def be_watched(folder: Path) -> Head:
    """Call it in the new process."""
    collect_garbage_rarely()
    watchdog.file = (folder / "stack").open("wb")
    faulthandler.enable(watchdog.file, all_threads=False)
    sys.stdout = sys.stderr = head = Head(folder / "printed")
    return head


def printed(folder: Path) -> str:
    """Since this was last asked."""
    text = _read(folder / "printed")
    (folder / "printed").unlink(missing_ok=True)
    return text


def ending(folder: Path, code: int | None, seconds: float) -> tuple[bool, str]:
    """Whether it hung; and what became of it, and where in the user's code."""
    stack = _read(folder / "stack")
    frames = [
        (file, line) for file, line in re.findall(r'File "(.*)", line (\d+)', stack) if not file.startswith(_OURS)
    ]
    where = f" at {Path(frames[0][0]).name}:{frames[0][1]}" if frames else ""
    if stack.startswith("Timeout"):
        return True, f"was stopped{where}, past the time limit of {seconds:g} s"
    how = f"signal {-code} ({signal.strsignal(-code)})" if code and code < 0 else f"exit code {code}"
    return False, f"ended its process{where}, with {how}"


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace") if path.exists() else ""
