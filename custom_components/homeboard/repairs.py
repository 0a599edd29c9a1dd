"""Asks whether items that are gone from a Homeboard list are to be deleted from the linked list too."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow
from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send

from .api import Json
from .lists.link import answer_signal

type FlowResult = Any  # Newer releases have a type of their own for a repair's, which 2025.4 lacks.


class ManyGoneFlow(RepairsFlow):
    """The answer holds for the items that were shown, even if more have gone since."""

    def __init__(self, question: Json) -> None:
        self._question = question

    async def async_step_init(self, user_input: Json | None = None) -> FlowResult:
        placeholders = {name: self._question[name] for name in ("entity_id", "count", "items")}
        return self.async_show_menu(
            step_id="init", menu_options=["keep", "delete"], description_placeholders=placeholders
        )

    async def async_step_keep(self, user_input: Json | None = None) -> FlowResult:
        return self._answer(delete=False)

    async def async_step_delete(self, user_input: Json | None = None) -> FlowResult:
        return self._answer(delete=True)

    def _answer(self, *, delete: bool) -> FlowResult:
        signal = answer_signal(self._question["list_id"])
        async_dispatcher_send(self.hass, signal, self._question["missing_ids"].split(), delete)
        return self.async_create_entry(data={})


async def async_create_fix_flow(hass: HomeAssistant, issue_id: str, data: Json | None) -> RepairsFlow:
    return ManyGoneFlow(data or {})
