import pytest
from hypothesis import settings
from mpmath import mp

# Some of their claims fail on purpose.
collect_ignore = ["support/report_sample.py", "release_1/program.py", "release_2/program.py"]

# These start the command again and again, or need a browser, Coq or a peer. `make slow-tests` runs them.
SLOW = (
    *("test_certify", "test_tutorial", "test_command_line", "test_authors_loop", "test_environments", "test_faults"),
    *("test_no_claim_is_lost", "test_extremes", "test_hypothesis", "test_strategies", "test_minimisers"),
    *("test_arrangements", "test_hard_counterexamples", "test_browser", "test_firefox", "test_peers", "test_promises"),
)

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.name.startswith(SLOW):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def fifty_digits():
    with mp.workdps(50):
        yield
