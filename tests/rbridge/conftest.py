import os
import shutil
import warnings

import pytest

import rbridge
from tests.rbridge.programs import PACKAGE, require


@pytest.fixture
def towns(tmp_path):
    """The R package's example project, in a folder with an awkward name."""
    return shutil.copytree(PACKAGE / "inst" / "example", tmp_path / "Zürich's towns") / "towns.prm"


@pytest.fixture(scope="session")
def embedded():
    require("rpy2")
    with warnings.catch_warnings(), pytest.MonkeyPatch.context() as patch:
        # R puts the system's libraries on this path. Left there, they would give the processes of
        # later tests the system's libpython in place of this Python's own.
        patch.setenv("LD_LIBRARY_PATH", os.environ.get("LD_LIBRARY_PATH", ""))
        warnings.filterwarnings("ignore", "Environment variable")  # rpy2, as it starts R
        rbridge.serve()
    from rpy2 import rinterface

    return rinterface


@pytest.fixture
def r(embedded):
    """Evaluates R code in this process. Keywords become R variables, which last for the test."""
    scope = embedded.baseenv["new.env"](parent=embedded.globalenv)

    def evaluate(code, **variables):
        for name, value in variables.items():
            scope[name] = rbridge.to_r(value)
        return embedded.evalr(code, envir=scope)

    return evaluate


@pytest.fixture
def error_of(r):
    return lambda code: r(f"tryCatch({{{code}; NULL}}, satpy_error = conditionMessage)")[0]
