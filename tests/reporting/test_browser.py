"""The page in Chromium."""

import json
import os
import shutil
from itertools import combinations

import pytest

import hypermi as hm

webdriver = pytest.importorskip("selenium.webdriver")

ODD_IDS = [
    "<b>x</b>",
    "$x^$",
    "</script><script>document.title='run'</script>",
    "<img src=x onerror=document.title='run'>",
    "<!--<script>",
    "{{ 7 * 7 }}",
    "\"quoted\" & 'so'",
    "__proto__",
    "a.*(",
]
SIDES = {"A": "West <b>x</b>", "B": "East </script>"}
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server "
    "--force-prefers-reduced-motion"
)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = (
        shutil.which("chromium") or shutil.which("chromium-browser"),
        shutil.which("chromedriver"),
    )
    if not chromium or not driver:
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in (*FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}"):
        options.add_argument(flag)
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")  # the browser's own look-ups go nowhere
    if as_root:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(executable_path=driver)) as browser:
        yield browser


@pytest.fixture(scope="module")
def address(tmp_path_factory, result_for):
    """Twenty clusters: a large one, one of odd ids, and small ones; doubtful nodes; a node in no edge."""
    groups = [[f"item {n}" for n in range(250)], ODD_IDS, ["Crème brûlée", "東京", "long" * 60, "item"]]
    groups += [[f"pair {n}a", f"pair {n}b"] for n in range(17)]
    H = hm.Hypergraph([*groups * 5, ["alone"]])
    r = result_for(H, groups)
    posterior = hm.posterior(H, r).toarray()
    posterior[:250], posterior[:250, 0] = 0, 1
    posterior[:15, :2] = 0.6, 0.4
    path = tmp_path_factory.mktemp("page") / "report.html"
    truth = {node: node if node in ODD_IDS else "plain" for node in H.nodes}
    hm.report(H, r, path, truth=truth, posterior=posterior, command=["hypermi", *ODD_IDS])
    return path.as_uri()


@pytest.fixture(scope="module")
def tree_address(tmp_path_factory, nested):
    """Three levels, whose top one is titled by values that look like markup."""
    H, r, levels = nested
    path = tmp_path_factory.mktemp("page") / "report.html"
    attributes = {node: {"<i>side</i>": SIDES.get(node[0])} for node in H.nodes}
    hm.report(H, r, path, hierarchy=levels, attributes=attributes)
    return path.as_uri()


def opened(browser, address):
    """The open page. Whatever a test does with it must log no error and ask for no other file."""
    browser.set_window_size(1280, 900)
    browser.get("about:blank")
    browser.get_log("browser"), browser.get_log("performance")
    browser.get(address)
    yield browser
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = {e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"}
    assert {url for url in asked if not url.startswith("data:")} == {address}


@pytest.fixture
def page(browser, address):
    yield from opened(browser, address)


@pytest.fixture
def tree(browser, tree_address):
    yield from opened(browser, tree_address)


def one(page, selector):
    return page.find_element("css selector", selector)


def texts(page, selector):
    return page.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
    )


def click(page, selector):
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", one(page, selector))
    one(page, selector).click()
    settle(page)


def settle(page):
    """Wait for the event that a changed address sets off."""
    page.execute_async_script("setTimeout(() => requestAnimationFrame(arguments[0]))")


def search(page, query):
    one(page, "#search").clear()
    one(page, "#search").send_keys(query)
    return texts(page, "#results td:first-child")


def test_search_finds_any_node_and_names_its_cluster(page):
    assert search(page, "ITEM 249") == ["item 249"]
    assert texts(page, "#results .chip") == ["0"]
    assert search(page, "creme") == ["Crème brûlée"]
    assert search(page, "京") == ["東京"]
    assert search(page, "alone") == ["alone"]
    assert texts(page, "#results .chip") == ["none"]


def test_search_puts_the_whole_name_first_and_pages_the_rest(page):
    found = search(page, "item")
    assert (found[0], len(found)) == ("item", 100)
    assert one(page, "#results h2").text == "251 nodes matching “item”"
    click(page, "#results .link")
    assert len(set(texts(page, "#results td:first-child"))) == 200


def test_search_says_when_nothing_matches_and_goes_away_when_emptied(page):
    assert search(page, "?") == []
    assert one(page, "#results h2").text.startswith("No node")
    one(page, "#search").send_keys(webdriver.Keys.BACKSPACE)
    assert not one(page, "#results").is_displayed()


def test_a_cluster_opens_with_all_members_and_the_doubtful_last(page):
    click(page, "#doubts .tag[data-cluster='0']")
    assert one(page, "dialog h2").text == "item 15 · item 16 · item 17 250 nodes"
    click(page, "dialog .listing .link")
    click(page, "dialog .listing .link")
    assert texts(page, "dialog td:first-child") == [f"item {n}" for n in (*range(15, 250), *range(15))]
    assert not one(page, "dialog .listing .link").is_displayed()
    one(page, "#close").click()
    assert not one(page, "dialog").is_displayed()


def test_all_doubtful_nodes_can_be_listed(page):
    click(page, "#all-doubtful")
    assert {f"item {n}" for n in range(15)} <= set(texts(page, "dialog td:first-child"))
    assert len(texts(page, "dialog .doubtful")) == len(texts(page, "dialog tbody tr"))


def test_odd_ids_stay_text_everywhere(page):
    assert set(ODD_IDS) <= set(texts(page, ".names li"))
    assert texts(page, ".card h3 a")[1].startswith(ODD_IDS[0])
    for odd in ODD_IDS:
        assert search(page, odd)[0] == odd
    click(page, "#results .chip")
    assert texts(page, "dialog td:first-child") == texts(page, "dialog td:last-child") == ODD_IDS
    assert page.title == "20 clusters"
    assert len(texts(page, "script")) == 2
    assert texts(page, "main b, dialog b, img:not([src^='data:'])") == []


def test_cards_come_a_screen_at_a_time_and_lead_to_members(page):
    assert len(texts(page, ".card")) == 12
    click(page, "#content .more")
    assert len(texts(page, ".card")) == 20
    click(page, ".card:nth-child(2) .link")
    assert texts(page, "#content td:first-child") == ODD_IDS
    click(page, "#crumbs a")
    click(page, "#clusters [data-cluster='-1']")
    assert texts(page, "dialog td:first-child") == ["alone"]


def test_the_tree_opens_on_its_top_level_with_the_separate_pieces_last(tree):
    titles = [*SIDES.values(), "Separate pieces"]
    assert texts(tree, ".card h3 a") == titles
    assert "share no edge with the rest" in one(tree, ".card.unlinked").text
    assert one(tree, ".tile.unlinked").get_attribute("title").startswith("Separate pieces")
    assert texts(tree, ".trait")[0] == "West <b>x</b>66 · 1.7×"
    assert texts(tree, "main b, main i:not(.bar i)") == []


def test_tiles_have_the_areas_of_their_groups_and_do_not_overlap(tree):
    frame, tiles = one(tree, "#treemap").rect, [t.rect for t in tree.find_elements("css selector", "a.tile")]
    shares = [tile["width"] * tile["height"] / (frame["width"] * frame["height"]) for tile in tiles]
    assert shares == pytest.approx([66 / 120, 48 / 120, 6 / 120], abs=0.005)
    for a, b in combinations(tiles, 2):
        assert a["x"] + a["width"] <= b["x"] + 1 or a["y"] + a["height"] <= b["y"] + 1


def test_clicks_lead_down_to_members_and_the_breadcrumb_and_back_lead_up(tree):
    click(tree, "a.tile")
    assert texts(tree, "#crumbs a") == ["All groups", SIDES["A"]]
    assert len(texts(tree, "a.tile")) == len(texts(tree, ".card")) == 3
    click(tree, ".card h3 a")
    assert "group 0 of level 2, cluster 0" in one(tree, "#about").text
    click(tree, "a.tile")
    assert set(texts(tree, "#content td:first-child")) == {f"Apx{n}" for n in range(12)}
    assert len(texts(tree, "a.tile[aria-current]")) == 1
    click(tree, "#crumbs a:nth-child(2)")
    click(tree, "#about .link")
    assert {name[0] for name in texts(tree, "dialog td:first-child")} == {"A"}
    assert len(set(texts(tree, "dialog td:first-child"))) == 66
    click(tree, "#close")
    tree.back()
    settle(tree)
    assert len(texts(tree, "#crumbs a")) == 4


def test_search_shows_a_nodes_path_and_each_step_is_a_link(tree):
    assert search(tree, "Bry3") == ["Bry3"]
    continent, country, town = texts(tree, "#results .trail a")
    assert (continent, town[:3]) == (SIDES["B"], "Bry") and country.startswith(f"{continent}: Br")
    click(tree, "#results .trail a:last-child")
    assert texts(tree, "#crumbs a")[1:] == [continent, country, town]
    assert "Bry3" in texts(tree, "#content td:first-child")
    search(tree, "lone1a")
    assert texts(tree, "#results .trail a") == ["Separate pieces", "lone1a · lone1b"]


def test_the_address_of_a_group_opens_it(tree, tree_address):
    tree.get(f"{tree_address}#group-2")
    tree.refresh()
    assert texts(tree, "#crumbs a") == ["All groups", SIDES["B"]]


def test_all_bridges_can_be_listed_with_their_other_clusters(browser, bridged, tmp_path):
    hm.report(*bridged, tmp_path / "report.html")
    for page in opened(browser, (tmp_path / "report.html").as_uri()):
        click(page, "#all-bridges")
        assert texts(page, "dialog td:first-child") == [f"both{n}" for n in range(11, -1, -1)]
        assert texts(page, "dialog .also .chip") == ["1"] * 12


def test_every_picture_loads(page):
    assert page.execute_script("return [...document.images].map(i => i.naturalWidth > 0)") == [True] * 2


def test_a_phone_needs_no_sideways_scrolling(page):
    metrics = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    try:
        click(page, "#content .more")
        search(page, "long")
        assert page.execute_script("return document.documentElement.scrollWidth") <= 360
    finally:
        page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
