import os

import pytest
from threadpoolctl import threadpool_limits

from fem.errors import MesherMissingError
from fem.meshing.gmsh_driver import _load


@pytest.fixture(autouse=True, scope="session")
def _one_blas_thread():
    """The tests already run one process a core."""
    with threadpool_limits(1):
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """gmsh needs system libraries that pip cannot install. CI has them, and never skips."""
    causes = []  # a cell function or a command turns the error into text, and so hides it
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(MesherMissingError, "__init__", lambda _, cause: causes.append(cause))
        try:
            return (yield)
        except (Exception, SystemExit, pytest.fail.Exception) as error:
            if isinstance(error, MesherMissingError):  # a fixture's, raised for an earlier test
                causes.append(str(error))
            if os.environ.get("CI") or not causes:
                raise
            pytest.skip(causes[0])


pytest_runtest_setup = pytest_runtest_call


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    """A module that imports gmsh itself would otherwise stop the whole run."""
    report = yield
    if report.failed and collector.path.is_file() and not os.environ.get("CI"):
        try:
            if "import gmsh" in collector.path.read_text("utf-8").splitlines():
                _load()
        except MesherMissingError as error:
            report.outcome, report.longrepr = "skipped", (str(collector.path), 1, str(error))
    return report
