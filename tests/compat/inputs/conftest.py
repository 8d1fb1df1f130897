import pytest

from tests.compat.inputs.projects import Project


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)
