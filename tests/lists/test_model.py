"""The interaction model: Amazon's rules for samples, and a conversation through virtual-alexa."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from homeboard_cli import bundled
from tests.support.npm import npm_install

MODEL = bundled.ROOT / "skill-package/interactionModels/custom/en-US.json"
INTENTS = json.loads(MODEL.read_bytes())["interactionModel"]["languageModel"]["intents"]


def test_no_sample_breaks_amazons_slot_rules():
    samples = [(intent, sample) for intent in INTENTS for sample in intent["samples"]]
    assert len({sample for _, sample in samples}) == len(samples)
    for intent, sample in samples:
        types = {slot["name"]: slot["type"] for slot in intent.get("slots", [])}
        used = re.findall(r"{(\w+)}", sample)
        assert re.fullmatch(r"([A-Za-z']+|{\w+})( ([A-Za-z']+|{\w+}))*", sample)
        assert len(set(used)) == len(used) and set(used) <= set(types), sample
        assert "AMAZON.SearchQuery" not in map(types.get, used) or (len(used) == 1 and " " in sample), sample


@pytest.mark.full
def test_utterances_reach_their_handlers(servers):
    conversation = [
        ("add milk", "AddItemIntent", "added milk to your shopping list"),
        ("add fish and chips to my grocery list", "AddItemIntent", "added fish and chips to your shopping"),
        ("put water the plants on the to do list", "AddItemIntent", "water the plants to your to-do list"),
        ("what is on my shopping list", "ReadListIntent", "2 items: fish and chips and milk"),
        ("check off milk", "CheckItemIntent", "checked off milk"),
        ("clear completed items", "ClearCompletedIntent", "cleared one item"),
        ("remove fish and chips from my shopping list", "RemoveItemIntent", "removed fish and chips"),
        ("make a list called packing", "CreateListIntent", "made your packing list"),
        ("show my packing list on the widget", "ShowListIntent", "will show your packing list"),
        ("give me a pairing code", "PairIntent", "Your pairing code"),
        ("add something to my packing list", "AddItemIntent", "What should I add to your packing list?"),
    ]
    url = f"{servers.url}/2015-03-31/functions/SkillFunction/invocations"
    done = subprocess.run(
        ["node", Path(__file__).with_name("utter.js"), MODEL, url, *(said for said, _, _ in conversation)],
        env=os.environ | {"NODE_PATH": str(npm_install("virtual-alexa", {"virtual-alexa": "0.7.8"}))},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    for (said, intent, words), (matched, speech) in zip(conversation, json.loads(done.stdout), strict=True):
        assert (matched, words in speech) == (intent, True), (said, speech)
