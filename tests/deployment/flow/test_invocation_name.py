"""`--invocation-name` changes the name wherever the skill or the command tells people what to say."""

import json

import pytest

from tests.support.command import homeboard


def invocation_name(site, locale="en-US"):
    model = json.loads(site.skill.files[f"interactionModels/custom/{locale}.json"])
    return model["interactionModel"]["languageModel"]["invocationName"]


@pytest.mark.parametrize("locale", ["en-US", "de-DE"])
def test_no_text_keeps_the_usual_name(site, locale):
    run = site.deploy("--locale", locale, "--invocation-name", "family wall")
    assert invocation_name(site, locale) == "family wall"
    assert [path for path, content in site.skill.files.items() if b"home board" in content] == []
    assert b"family wall" in site.skill.files["dataStorePackages/List/documents/document.json"]
    assert "family wall" in run.out
    assert "home board" not in run.out


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("  Family   Wall ", "family wall"),
        ("Mum\u2019s board", "mum's board"),
        ("Küchen Tafel", "küchen tafel"),
        ("a. b. c. board", "a. b. c. board"),
        ("our home board", "our home board"),
    ],
)
def test_a_name_is_taken_as_people_type_it(site, given, name):
    site.deploy("--invocation-name", given)
    assert invocation_name(site) == name


def test_the_name_is_kept_until_an_empty_one_brings_back_the_usual(site):
    site.deploy("--invocation-name", "family wall")
    site.deploy()
    assert invocation_name(site) == "family wall"
    site.deploy("--invocation-name", "")
    assert invocation_name(site) == "home board"


def test_a_new_name_updates_the_list_widget_alone(site):
    site.deploy()
    before = {widget: site.version(widget) for widget in ("Board", "List")}
    site.deploy("--invocation-name", "family wall")
    assert site.version("Board") == before["Board"]
    assert site.version("List") != before["List"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("board", "two or more words"),
        ("very " * 10 + "long", "50 characters"),
        ("board 2", "Spell out numbers"),
        ('my "board"', "words of letters"),
        ("my ${board}", "words of letters"),
        ("my \\1", "words of letters"),
        ("echo board", 'cannot hold "echo"'),
        ("home board skill", 'cannot hold "skill"'),
    ],
)
def test_a_name_that_amazon_would_refuse_is_refused_at_once(name, cause):
    run = homeboard("deploy", "--invocation-name", name)
    assert run.status == 1
    assert cause in run.err


def test_people_with_alexa_plus_are_given_their_phrase(site):
    assert '"Alexa, open home board skill"' in site.deploy().out
