import pytest

from tests.compat.outputs.projects import Projects


@pytest.fixture
def projects(tmp_path):
    return Projects(tmp_path / "fixtures")
