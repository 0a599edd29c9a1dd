"""Our own lists in export, recovery and erasure, and under concurrent writers."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from homeboard.times import DAY


def test_lists_are_in_the_export_across_pages(at_home):
    at_home.add(*map(str, range(250)))
    first = at_home.home.call("GET", "/v1/export")
    records = first["items"] + at_home.home.call("GET", f"/v1/export?nextToken={first['nextToken']}")["items"]
    assert [each["value"] for each in records if each["kind"] == "listItem"] == list(map(str, range(250)))
    assert [each["name"] for each in records if each["kind"] == "list"] == [
        "Alexa shopping list",
        "Alexa to-do list",
    ]


def test_someone_who_comes_back_gets_their_lists_beside_the_new_ones(at_home):
    user = at_home.user
    user.link_account("anna")
    at_home.say("AddItemIntent", item="saffron")
    at_home.say("CreateListIntent", list="packing")
    at_home.say("AddItemIntent", item="socks", list="packing")
    user.disable(persisted=False)
    at_home.world.later(DAY)
    user.enable()
    at_home.say("AddItemIntent", item="milk")
    at_home.say("CreateListIntent", list="packing")
    user.link_account("anna")
    at_home.world.live_through(8 * DAY)
    assert at_home.say("ReadListIntent").speech.endswith("milk and saffron.")
    assert (at_home.items("packing"), at_home.items("packing 2")) == ({}, {"socks": "active"})


def test_lists_are_erased_with_their_household(at_home):
    at_home.say("CreateListIntent", list="packing")
    at_home.say("AddItemIntent", item="socks", list="packing")
    at_home.add("saffron")
    at_home.user.disable(persisted=False)
    at_home.world.live_through(8 * DAY)
    assert [item["pk"] for item in at_home.world.items() if item["pk"]["S"][:2] in ("L#", "H#")] == []


@pytest.mark.full
def test_the_limits_hold_under_concurrent_writers(make_world, ministack):
    home = make_world(aws_url=ministack, real_time=True).add_household()
    root, item = "/v2/householdlists", {"value": "x", "status": "active"}
    shopping = f"{root}/{home.id}-shopping"

    def race(path, bodies):
        with ThreadPoolExecutor(len(bodies)) as pool:
            answers = pool.map(lambda body: home.request("POST", path, body), bodies)
            return Counter(answer.json.get("type", "made") for answer in answers)

    assert race(root, [{"name": "Same"}] * 8) == {"made": 1, "NameConflict": 7}
    for number in range(93):
        home.call("POST", root, {"name": str(number)})
    assert race(root, [{"name": f"new {n}"} for n in range(12)]) == {"made": 4, "MaxLimitReached": 8}
    home.call("POST", f"{shopping}/batch", {"items": [item] * 990})
    assert race(f"{shopping}/items", [item] * 24) == {"made": 10, "MaxLimitReached": 14}
    pages = [home.call("GET", f"{shopping}/active")]
    while link := pages[-1]["links"]["next"]:
        pages.append(home.call("GET", f"/{link}"))
    assert len({each["id"] for page in pages for each in page["items"]}) == 1000
