import pytest
import xlsxwriter

import hypermi as hm

TABLE = [
    ["Sales"],
    [],
    ["Edge", "Node", "Weight"],
    [1, "007", 1.5],
    [1, 'a\t"b"', 1.5],
    [2, "#c", 2],
    [2, 7, 2],
]


@pytest.fixture
def workbook(tmp_path):
    def write(**sheets):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                    sheet.write_row(number, 0, row)
        return tmp_path / "a.xlsx"

    return write


def test_sheets(workbook):
    path = workbook(empty=[], about=[["A note"]], sales=TABLE, more=[[1, 2, 3], [3, 4]])
    H = hm.read(path)
    assert (H.edges, H.weights.tolist()) == ((("007", 'a\t"b"'), ("#c", "7")), [1.5, 2])
    assert "read sheet 'sales'" in H.notices[0]
    assert hm.read(path, sheet="More").edges == hm.read(path, sheet=4).edges == ((1, 2, 3), (3, 4))
    with pytest.raises(hm.InputError, match="no sheet 'x'"):
        hm.read(path, sheet="x")


def test_errors_name_the_row(workbook):
    with pytest.raises(hm.InputError, match="row 9: the weight -1"):
        hm.read(workbook(a=[[], *TABLE, [3, "x", -1]]))


def test_a_far_cell_is_refused_before_the_grid_is_made(workbook):
    with pytest.raises(hm.InputError, match="limit"):
        hm.read(workbook(a={0: [1, 2], 1_000_000: [None] * 16_000 + [1]}))


def test_a_cut_off_workbook(workbook, refusal):
    assert "cut off" in refusal(workbook(a=TABLE).read_bytes()[:-100], "b.xlsx")


def test_a_cell_that_is_less_far_off_is_refused_too(workbook):
    with pytest.raises(hm.InputError, match="far-off cell"):
        hm.read(workbook(a={0: [1, 2], 90_000: [None] * 1000 + [1]}))


def test_numbers_keep_their_decimals(workbook):
    weights = [1e-12, 0.123456789012345, 0.1 + 0.2]
    H = hm.read(workbook(a=[["source", "target", "weight"], *(["007", n, w] for n, w in enumerate(weights))]))
    assert (H.nodes[0], H.weights.tolist()) == ("007", [1e-12, 0.123456789012345, 0.3])
