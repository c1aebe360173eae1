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

SLOW_PAGES = ("audit.md", "theorems.md")
QUICK_SHARE = 5
"""A run without the slow tests tries each property on one example in this many."""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    sampled = set()
    for item in items:
        if item.path.name in SLOW_PAGES:
            item.add_marker(pytest.mark.slow)
        if item.get_closest_marker("sampled") and not item.get_closest_marker("slow"):
            if item.function in sampled:
                item.add_marker(pytest.mark.slow)
            sampled.add(item.function)
    if config.option.markexpr == "not slow":
        # Hypothesis has no public way to scale the settings that a test gives itself.
        for test in {item.function for item in items if isinstance(item, pytest.Function)}:
            if own := getattr(test, "_hypothesis_internal_use_settings", None):
                fewer = max(own.max_examples // QUICK_SHARE, min(own.max_examples, 8))
                test._hypothesis_internal_use_settings = settings(own, max_examples=fewer)


@pytest.fixture(autouse=True)
def restore_limits():
    before = dataclasses.asdict(ss.limits)
    yield
    for name, value in before.items():
        setattr(ss.limits, name, value)
