import pytest

from vrptw_core import load


@pytest.fixture
def read(tmp_path):
    def read(content, name="orders.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / name, **options)

    return read
