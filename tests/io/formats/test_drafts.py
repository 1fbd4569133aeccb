import gzip

import pytest

from hypermi.io.formats import drafts

CARDS = ["A", "B, the b", "C", "D"]
KEYS = ["draft_id", "pack_number", "pick_number", "pick", "pick_2"]


def draft_rows(name, picks):
    """Three packs of two picks."""
    for turn, pick in enumerate(picks):
        pool = {f"pool_{card}": picks[:turn].count(card) for card in CARDS}
        yield dict(zip(KEYS, [name, *divmod(turn, 2), pick, ""], strict=True)) | pool


def text_of(rows, order=list):
    columns = order(list(rows[0]))
    lines = [columns, *([str(row[column]) for column in columns] for row in rows)]
    return "".join(",".join(f'"{cell}"' if "," in cell else cell for cell in line) + "\n" for line in lines)


ROWS = [*draft_rows("x", [*"AAAAA", CARDS[1]]), *draft_rows("cut", [*"ACDDD"]), *draft_rows("y", [*"CCCCDD"])]
POOLS = {"x": {"A", CARDS[1]}, "y": {"C", "D"}}


@pytest.mark.parametrize(
    "content",
    [
        text_of(ROWS),
        text_of(ROWS, lambda columns: columns[::-1]),
        text_of(ROWS[::-1]),
        text_of([row for row in ROWS if row["pack_number"] or row["pick_number"]]),
        gzip.compress(text_of(ROWS).replace("\n", "\r\n\r\n").encode("utf-16")),
    ],
    ids=["plain", "other order of columns", "other order of rows", "no first picks", "packed"],
)
@pytest.mark.parametrize("chunk", [300, 1 << 20])
def test_one_pool_for_each_complete_draft(read, monkeypatch, content, chunk):
    monkeypatch.setattr(drafts, "_BATCH_BYTES", 1)
    monkeypatch.setattr("hypermi.io.files.CHUNK", chunk)
    H = read(content)
    assert dict(zip(H.edge_ids, map(set, H.edges), strict=True)) == POOLS
    assert H.notices == ("1 incomplete draft set aside", "8 repeats of a card within a pool counted once")


def test_a_second_pick(read):
    assert set(read(text_of([*ROWS[:5], ROWS[5] | {"pick_2": "D"}])).nodes) == {"A", CARDS[1], "D"}


def test_bad_files(refusal):
    assert "line 18: 7 cells" in refusal(text_of(ROWS)[:-5])
    assert "line 3: expected a draft_id" in refusal(text_of([ROWS[0], ROWS[1] | {"pick_number": "?"}]))
    assert "line 7: a pool count" in refusal(text_of([*ROWS[:5], ROWS[5] | {"pool_A": -1}]))
    assert "reaches the last pick" in refusal(text_of(ROWS[:5]))


def test_card_colours(saved):
    path = saved('Name,colors,Color Identity\n"B, the b",,"W, U"\nStone,,\n')
    assert drafts.read_card_colours(path) == {"B, the b": "WU", "Stone": ""}
