"""People's text reaches the screen as text. An APL Text component would read tags in it."""

import json

import pytest

MARKUP = "<b>&"


@pytest.mark.parametrize(
    "card",
    [
        {"title": MARKUP},
        {"text": MARKUP},
        {"value": MARKUP},
        {"value": "1", "unit": MARKUP},
        {"rows": [{"text": MARKUP}]},
        {"text": "Open?", "actions": [{"id": "yes", "label": MARKUP}]},
    ],
    ids=["title", "text", "value", "unit", "row", "button"],
)
def test_markup_is_escaped(home, card):
    kitchen = home.install_widget()
    home.put_card("note", **card)
    home.push()
    assert '"&lt;b&gt;&amp;"' in json.dumps(kitchen.store)
