import pandas as pd
import pytest

import kitline
from scenarios.files.loading import load
from scenarios.files.sequence_file import open_sequences
from tests.mixed_lines import stations

pytestmark = pytest.mark.filterwarnings("ignore")
TABLE = stations({"A": [12], "Type B": [6]})
SETTINGS = {"mix": "A=2,Type B=1", "cycle_time": 10, "drift": 5}
ORDER = ("A", "A", "Type B")


def read(source, table=TABLE):
    return open_sequences(load(table, SETTINGS), source)[1]


def written(tmp_path, text, name="order.csv"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


@pytest.mark.parametrize(
    "text",
    [
        "A\nA\nType B\n",
        "\ufeffModel\r\na\r\n\r\nA \r\ntype b",
        "A,A,Type B",
        "A;A\nType B;",
        "1,A\n2,A\n3,Type B",
        "Monday\n\nPos;Variante;Kunde\n3;Type B;x\n1;A;y\n2;A;z",
        "model,quantity\nA,2\nType B,1",
        "model,qty,unit\nA,2.0,pcs\nType B,1.0,pcs",
        '["A", "A", "Type B"]',
        '{"lines": [{"name": "", "sequence": ["A", "A", "Type B"], "overload": 4.0}]}',
    ],
)
def test_layouts(text, tmp_path):
    assert read(written(tmp_path, text)) == {"line": ORDER}


@pytest.mark.parametrize(
    "source",
    [list(ORDER), "A, A, Type B", pd.DataFrame({"model": ORDER}), pd.Series(ORDER), {"x": ORDER}],
)
def test_python_values(source):
    assert read(source) == {"line": ORDER}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A\nType C\nA", "order.csv, row 2, column 'A': the mix has no model 'Type C'"),
        ("Chair\nA\nA", "If this is a header, call the column 'model'"),
        ("unit,model\n1,A\n2,", "row 3, column 'model': the model is blank"),
        ("model,qty\nA,1.5", "row 2, column 'qty': it must be a whole number"),
        ("model,qty\nA,2001", "it has 2,001 units; a sequence has 1 to 2,000"),
        ("model\n", "it holds no sequence"),
        ('{"sequence": "AAB"}', "must be a list of models"),
        ('["A", ', "row 1, column 7: this is not JSON"),
    ],
)
def test_refusals(text, message, tmp_path):
    with pytest.raises(kitline.InputError, match=message):
        read(written(tmp_path, text))


def test_each_line_has_its_own_or_all_share_one():
    table = pd.concat([TABLE.assign(line="x"), TABLE.assign(line="y")], ignore_index=True)
    assert read(ORDER, table) == {"x": ORDER, "y": ORDER}
    assert read(pd.DataFrame({"line": "y", "model": ORDER}), table) == {"y": ORDER}
    with pytest.raises(kitline.InputError, match="there is no line 'z'"):
        read({"z": ORDER}, table)


def test_a_line_without_a_mix_has_no_sequence():
    with pytest.raises(kitline.InputError, match="--mix"):
        kitline.simulate(stations([5]), cycle_time=10, sequence=["A"])


@pytest.mark.parametrize("name", ["run.xlsx", "run.json"])
def test_a_saved_run_brings_its_sequence(name, tmp_path):
    def order(result):
        return tuple(result.sequence.model)

    kitline.run(TABLE, **SETTINGS, sequence=ORDER, cycles=6).save(file := tmp_path / name)
    assert read(file) == {"line": ORDER}
    again = {"plan": file, **SETTINGS, "cycles": 6}
    assert order(kitline.simulate(TABLE, **again)) == ORDER
    assert order(kitline.simulate(TABLE, **again, sequence="auto")) == ("A", "Type B", "A")
    assert len(order(kitline.simulate(TABLE, **again | {"mix": "A=1,Type B=1"}))) == 2
