import matplotlib
import pytest


@pytest.fixture
def figures():
    """Figures are drawn without a screen, and closed afterwards."""
    matplotlib.use("agg")
    from matplotlib import pyplot

    yield pyplot
    pyplot.close("all")
