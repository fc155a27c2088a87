import pytest
from hypothesis import settings
from mpmath import mp

# Some of their claims fail on purpose.
collect_ignore = ["support/report_sample.py", "release_1/program.py", "release_2/program.py"]

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def fifty_digits():
    with mp.workdps(50):
        yield
