import dataclasses

import pytest
from hypothesis import HealthCheck, settings

import symsig as ss

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def restore_limits():
    before = dataclasses.asdict(ss.limits)
    yield
    for name, value in before.items():
        setattr(ss.limits, name, value)
