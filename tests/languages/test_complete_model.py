"""Every language's model.toml and listings.toml: complete, translated, and within Amazon's rules."""

import json
import re
from collections import Counter

import pytest

from homeboard.languages import ENGLISH, all_languages
from homeboard_cli.deployment.interaction_model import SLOTS_BY_INTENT, model_for, words_of
from homeboard_cli.deployment.listings import listings_of
from tests.package.test_skill_package import png_size

every_language = pytest.mark.parametrize("language", all_languages(), ids=lambda it: it.code)
every_translation = pytest.mark.parametrize("language", all_languages()[1:], ids=lambda it: it.code)

OUR_INTENTS = [name for name in SLOTS_BY_INTENT if not name.startswith("AMAZON.")]
REGIONS = {"us-east-1", "eu-west-1", "us-west-2"}
WORD = r"[^\W\d_]+(?:['-][^\W\d_]+)*"
SAMPLE = re.compile(rf"(?:{WORD}|{{\w+}})(?: (?:{WORD}|{{\w+}}))*")


def slots_in(sample):
    return re.findall(r"{(\w+)}", sample)


def intent_samples(language):
    return [sample for samples in words_of(language).samples.values() for sample in samples]


def all_samples(language):
    answers = [answer for slot in words_of(language).slots.values() for answer in slot.answers]
    return intent_samples(language) + answers


def values_of(language, slot):
    return [word for value in words_of(language).slots[slot].values for word in value]


def repeated(texts):
    return [text for text, count in Counter(text.lower() for text in texts).items() if count > 1]


@every_language
def test_its_locales_are_its_own(language):
    assert language.locales
    assert [it for it in language.locales if not re.fullmatch(language.code + "-[A-Z]{2}", it)] == []


@every_language
def test_its_regions_are_alexas(language):
    assert set(language.locales.values()) <= REGIONS


@every_language
def test_each_of_our_intents_has_samples(language):
    assert [name for name in OUR_INTENTS if len(words_of(language).samples.get(name, [])) < 10] == []


@every_language
def test_each_intents_samples_use_its_slots_and_no_others(language):
    for name, samples in words_of(language).samples.items():
        used = {slot for sample in samples for slot in slots_in(sample)}
        assert used == {slot.name for slot in SLOTS_BY_INTENT[name]}, name


@every_language
def test_each_answer_holds_its_slot_alone(language):
    for name, slot in words_of(language).slots.items():
        assert {tuple(slots_in(answer)) for answer in slot.answers} == {(name,)}


@every_language
def test_samples_have_only_words_and_slots(language):
    assert [sample for sample in all_samples(language) if not SAMPLE.fullmatch(sample)] == []


@every_language
def test_no_sample_has_a_slot_twice(language):
    assert [sample for sample in all_samples(language) if repeated(slots_in(sample))] == []


@every_language
def test_no_sample_belongs_to_two_intents(language):
    """Alexa cannot tell slots apart by their names, since each takes any words."""
    intents_by_wording = {}
    for name, samples in words_of(language).samples.items():
        for sample in samples:
            intents_by_wording.setdefault(re.sub(r"{\w+}", "{}", sample.lower()), set()).add(name)
    assert {wording: names for wording, names in intents_by_wording.items() if len(names) > 1} == {}


@every_language
def test_no_sample_is_there_twice(language):
    assert repeated(intent_samples(language)) == []


@every_language
@pytest.mark.parametrize("slot", ["item", "list"])
def test_slot_values_are_distinct_and_written_as_they_are_said(language, slot):
    values = values_of(language, slot)
    assert len(values) >= 10
    assert repeated(values) == []
    assert [value for value in values if not SAMPLE.fullmatch(value)] == []


@every_language
def test_each_slot_value_has_a_synonym_as_amazons_spec_requires(language):
    values = [value for slot in words_of(language).slots.values() for value in slot.values]
    assert [value for value, *synonyms in values if not synonyms] == []


@every_language
def test_the_invocation_name_is_several_words_in_lower_case(language):
    name = words_of(language).invocation_name
    assert re.fullmatch(rf"{WORD}( {WORD})+", name)
    assert name.islower()


@every_language
def test_the_model_is_within_amazons_size(language):
    assert len(json.dumps(model_for(next(iter(language.locales))), indent=2)) < 1_500_000


@every_language
def test_the_skills_listing_is_within_amazons_limits(language):
    listings = listings_of(language)
    assert 2 <= len(listings.name) <= 50
    assert 1 <= len(listings.summary) <= 160
    assert 1 <= len(listings.description) <= 4000
    assert 1 <= len(listings.example_phrases) <= 3
    assert 1 <= len(listings.keywords) <= 30


@every_language
def test_the_first_example_phrase_only_opens_the_skill(language):
    name = words_of(language).invocation_name
    assert re.fullmatch(rf"Alexa, {WORD} {name}", listings_of(language).launch_phrase)


@every_language
def test_the_other_example_phrases_end_in_a_sample(language):
    """Certification fails for one that does not."""
    for phrase in listings_of(language).example_phrases[1:]:
        _, _, request = phrase.partition(words_of(language).invocation_name)
        assert request.lstrip(", ") in intent_samples(language)


@every_language
def test_what_deploy_says_to_ask_is_a_sample(language):
    assert listings_of(language).pairing_request in words_of(language).samples["PairIntent"]


@every_language
def test_setup_has_a_name_for_each_locale(language):
    assert listings_of(language).locale_names.keys() == language.locales.keys()


@every_language
def test_the_phrase_for_alexa_plus_opens_the_skill_by_its_name(language):
    listings = listings_of(language)
    assert listings.alexa_plus_phrase.lower() == f"{listings.launch_phrase} skill".lower()


@every_translation
def test_the_first_card_is_translated(language):
    assert listings_of(language).first_card.text != listings_of(ENGLISH).first_card.text


@every_language
def test_no_widgets_listing_is_empty(language):
    for widget in listings_of(language).widgets.values():
        assert widget.name
        assert widget.description
        assert widget.keywords


@every_translation
def test_no_sample_is_left_in_english(language):
    assert set(intent_samples(language)) & set(intent_samples(ENGLISH)) == set()


@every_translation
@pytest.mark.parametrize("slot", ["item", "list"])
def test_no_slot_is_left_in_english(language, slot):
    assert words_of(language).slots[slot].question not in ("", words_of(ENGLISH).slots[slot].question)
    assert len(set(values_of(language, slot)) & set(values_of(ENGLISH, slot))) <= 2  # Loanwords.


@every_translation
def test_no_listing_is_left_in_english(language):
    ours = listings_of(language)
    english = listings_of(ENGLISH)
    assert ours.summary != english.summary
    assert ours.description != english.description
    assert ours.keywords != english.keywords
    assert set(ours.example_phrases) & set(english.example_phrases) == set()
    for widget_id, widget in ours.widgets.items():
        assert widget.description != english.widgets[widget_id].description


@every_translation
@pytest.mark.parametrize("name", ["board-preview.png", "list-preview.png"])
def test_the_gallerys_pictures_are_drawn(language, name):
    assert (language.folder / name).is_file(), "Run: python -m tests.render.draw_previews"
    assert png_size(language.folder / name) == (328, 552)
