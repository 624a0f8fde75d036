import pytest

from vrptw_core.cli import main

ORDERS = (
    "id,lat,lon,demand,window_start,window_end\na,40.1,-3,6,09:00,12:00\n"
    "b,40.2,-3,6,,\nheavy,40.1,-3.1,99,,\n"
)
FLAGS = ["--depot", "40,-3", "--capacity", "10", "--iterations", "200"]


@pytest.fixture
def vrptw(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder with orders.csv. Returns its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text(ORDERS)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        return ended.value.code, *capsys.readouterr()

    return run
