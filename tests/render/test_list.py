import pytest

from tests.render.harness import LOOKS_LIKE_MARKUP, NOT_LATIN, every_size

pytestmark = pytest.mark.full

MAX_ITEMS = 100
REMEMBERED_TAPS = 20
SECOND = 1000


def store(*texts, version=1, **fields):
    items = [{"id": f"id-{text}", "text": text, "version": version} for text in texts]
    content = {"id": "shop", "name": "Shopping", "items": items, "more": 0, "notice": ""}
    return {"homeboard": {"list": content | fields}}


@every_size
def test_without_items_it_says_how_to_add_one_or_shows_the_notice(renderer, size):
    hint = "Say “Alexa, ask home board to add milk”"
    notice = "Homeboard may not read your lists. Allow it in the Alexa app, under the skill's settings."
    with renderer.draw("List", {}, size) as widget:
        assert widget.texts_on_screen() == ["List", "No list yet", hint]
        widget.push(store())
        assert widget.texts_on_screen() == ["Shopping", "All done", hint]
        widget.push(store("Milk", more=3, notice=notice))
        assert widget.texts_on_screen() == widget.texts() == ["Shopping", notice]
        assert widget.texts_that_collide() == []


@every_size
def test_a_full_list_scrolls_to_how_many_more_and_its_last_item_can_be_tapped(renderer, size):
    texts = [f"Item {n}" for n in range(MAX_ITEMS)]
    with renderer.draw("List", store(*texts, more=900), size) as widget:
        assert widget.texts() == ["Shopping", *texts, "and 900 more"]
        assert widget.texts_on_screen()[:4] == ["Shopping", *texts[:3]]
        widget.scroll_to_end()
        assert widget.texts_on_screen()[-2:] == ["Item 99", "and 900 more"]
        widget.tap("Item 99")
        assert widget.struck() == ["Item 99"]


def test_a_tap_shows_at_once_and_tells_the_skill_once(renderer):
    with renderer.draw("List", store("Milk", "Eggs", version=7)) as widget:
        widget.tap("Eggs")
        widget.tap("Eggs")
        assert (widget.texts(), widget.struck()) == (["Shopping", "Milk", "Eggs"], ["Eggs"])
        assert widget.events() == [["check", "shop", "id-Eggs", 7]]


def test_the_checked_look_follows_its_item_when_a_push_moves_the_rest_up(renderer):
    with renderer.draw("List", store("Milk", "Eggs", "Tea", "Jam")) as widget:
        widget.tap("Milk")
        widget.tap("Tea")
        widget.push(store("Eggs", "Tea", "Jam"))
        assert widget.struck() == ["Tea"]
        widget.push(store("Eggs", "Jam"))
        assert (widget.texts(), widget.struck()) == (["Shopping", "Eggs", "Jam"], [])


def test_an_item_that_comes_back_with_a_new_version_is_unchecked(renderer):
    with renderer.draw("List", store("Milk")) as widget:
        widget.tap("Milk")
        widget.push(store("Milk", version=3))
        assert widget.struck() == []
        widget.tap("Milk")
        assert (widget.struck(), [event[3] for event in widget.events()]) == (["Milk"], [1, 3])


def test_many_quick_taps_all_show(renderer):
    texts = [f"Item {n}" for n in range(REMEMBERED_TAPS + 1)]
    with renderer.draw("List", store(*texts), (134, 1000)) as widget:
        for text in texts:
            widget.tap(text)
            widget.advance_clock(-SECOND)  # A slow machine must not let the first ones lapse.
        assert (widget.struck(), len(widget.events())) == (texts[1:], len(texts))


def test_each_tap_lapses_if_no_push_comes_and_can_be_made_again(renderer):
    with renderer.draw("List", store("Milk", "Eggs")) as widget:
        widget.tap("Milk")
        widget.advance_clock(16 * SECOND)
        widget.tap("Eggs")
        assert widget.struck() == ["Milk", "Eggs"]
        widget.advance_clock(16 * SECOND)
        assert widget.struck() == ["Eggs"]
        widget.advance_clock(16 * SECOND)
        widget.tap("Milk")
        assert (widget.struck(), len(widget.events())) == (["Milk"], 3)


@pytest.mark.parametrize(("stored", "shown"), LOOKS_LIKE_MARKUP)
def test_text_that_looks_like_markup_stays_text_checked_or_not(renderer, stored, shown):
    with renderer.draw("List", store(stored)) as widget:
        widget.tap(shown)
        assert (widget.struck(), widget.events()[0][2]) == ([shown], f"id-{stored}")
        name = stored.replace("<br>", " ")
        widget.push(store(name=name, notice=stored))
        assert widget.texts() == [shown.replace("\n", " "), shown]


@every_size
def test_long_and_non_latin_items_wrap_and_a_long_name_keeps_to_its_line(renderer, size):
    texts = ["W" * 256, "soup " * 50 + "bread", *NOT_LATIN]
    with renderer.draw("List", store(*texts, name="Summer " * 36), size) as widget:
        name, *items = widget.texts()
        assert (name.startswith("Summer"), items) == (True, texts)
        assert widget.texts_that_collide() == []
