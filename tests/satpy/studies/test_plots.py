import pytest
from matplotlib.figure import Figure

from satpy import InputError
from tests.satpy.studies.regions import POISSON, scattered


def test_each_map_has_its_measure_at_its_location_on_one_scale():
    region = scattered(8)[::-1]
    found = POISSON.study(region).map(relative_risk=3, datasets=10)
    axes = found.plot(ax=Figure().subplots(2, 2))
    for measure, ax in zip(["power", "tc_a", "tc_c", "auc_ep"], axes, strict=True):
        (dots,) = ax.collections
        assert dots.get_array().tolist() == found.table[measure].tolist()
        assert (dots.get_offsets() == region.loc[found.table["location"], ["x", "y"]]).all(
            axis=None
        )
        assert dots.get_clim() == (0, 1)
    with pytest.raises(InputError, match="choose from 'power'"):
        found.plot("ppv")
