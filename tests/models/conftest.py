import pytest

pytest.register_assert_rewrite("harness")

from harness import Irkc  # noqa: E402


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture
def irkc(tmp_path):
    """An Irkc in an empty folder."""
    return Irkc(tmp_path)
