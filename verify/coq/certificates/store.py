"""Searches for the certificates that are not yet known, on all cores, and keeps them by the hash of their step."""

import json
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from verify.logic.process import Server
from verify.results.storage import write_text

SECONDS = 300  # only against a hang: the search is bounded by work
EFFORTS = (30_000, 300_000)  # of z3, which may give up, and can crash when it does


class Certificates:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.known: dict[str, str] = {}
        with suppress(OSError, ValueError, AttributeError):  # they can all be found again
            self.known = {key: text for key, text in json.loads(path.read_bytes()).items() if isinstance(text, str)}

    def search(self, problems: Iterable[tuple[str, Any]], jobs: int, advance: Callable[[int], None]) -> None:
        """Each problem is a key, and the trees of a step's facts and goal. The search begins while they still come."""
        servers: SimpleQueue[Server] = SimpleQueue()
        for _ in range(jobs):
            servers.put(Server(Path(__file__).with_name("server.py")))
        pool = ThreadPoolExecutor(jobs)
        try:
            searches = {pool.submit(_searched, servers, trees): key for key, trees in problems}
            for search in as_completed(searches):
                if certificate := search.result():
                    self.known[searches[search]] = certificate
                advance(len(searches))
        finally:
            pool.shutdown(cancel_futures=True)
            while not servers.empty():
                servers.get().stop()
            self.save()

    def save(self) -> None:
        write_text(self.path, json.dumps(self.known, indent=0, sort_keys=True))


def _searched(servers: SimpleQueue[Server], trees: Any) -> str | None:
    server = servers.get()
    try:
        for effort in EFFORTS:
            with suppress(EOFError, TimeoutError):
                if certificate := server.ask([trees, effort], SECONDS):
                    return str(certificate)
        return None
    finally:
        servers.put(server)
