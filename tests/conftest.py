import os

from hypothesis import settings
from hypothesis.internal.conjecture import providers

# Hypothesis mixes in constants from whichever of our modules happen to be imported, so that a
# test's inputs would depend on the tests before it.
providers._get_local_constants = lambda: providers._local_constants

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.register_profile("fresh", derandomize=False, deadline=None, database=None)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))
