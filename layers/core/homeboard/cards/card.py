"""A card. `to_json` is what the API answers; with what `to_stored` adds, it is format 1."""

from dataclasses import dataclass, replace
from typing import Self

from homeboard import times
from homeboard.jsontext import Json, compact, digest

USUAL_PRIORITY = 3
ALERT_PRIORITY = 5


@dataclass(frozen=True)
class Row:
    text: str
    at: float | None = None
    until: float | None = None

    @classmethod
    def from_json(cls, row: Json) -> Self:
        return cls(text=row["text"], at=_time_at(row, "at"), until=_time_at(row, "until"))

    def to_json(self) -> Json:
        return _without_none({"text": self.text, "at": _iso(self.at), "until": _iso(self.until)})

    def has_ended(self, now: float) -> bool:
        return self.until is not None and self.until <= now


@dataclass(frozen=True)
class Action:
    """A button."""

    id: str
    label: str
    dismiss: bool | None = None  # The card goes once it is pressed.

    @classmethod
    def from_json(cls, action: Json) -> Self:
        return cls(id=action["id"], label=action["label"], dismiss=action.get("dismiss"))

    def to_json(self) -> Json:
        return _without_none({"id": self.id, "label": self.label, "dismiss": self.dismiss})


@dataclass(frozen=True)
class Press:
    """The last press of a card's buttons that was recorded, and how many there have been."""

    action_id: str
    count: int

    @classmethod
    def from_json(cls, press: Json) -> Self:
        return cls(action_id=press["action"], count=press["count"])

    def to_json(self) -> Json:
        return {"action": self.action_id, "count": self.count}


@dataclass(frozen=True)
class Content:
    """What a sender says of a card. None means that a field was left out."""

    title: str = ""
    text: str = ""
    value: str | None = None
    unit: str | None = None
    icon: str | None = None
    color: str | None = None
    progress: float | None = None
    series: tuple[float, ...] | None = None
    rows: tuple[Row, ...] | None = None
    priority: int | None = None
    show_at: float | None = None
    expires_at: float | None = None
    stale_after: float | None = None
    dismissible: bool | None = None
    actions: tuple[Action, ...] | None = None

    @classmethod
    def from_json(cls, card: Json) -> Self:
        return cls(
            title=card["title"],
            text=card["text"],
            value=card.get("value"),
            unit=card.get("unit"),
            icon=card.get("icon"),
            color=card.get("color"),
            progress=card.get("progress"),
            series=tuple(card.get("series", ())) or None,
            rows=tuple(Row.from_json(row) for row in card.get("rows", ())) or None,
            priority=card.get("priority"),
            show_at=_time_at(card, "showAt"),
            expires_at=_time_at(card, "expiresAt"),
            stale_after=card.get("staleAfter"),
            dismissible=card.get("dismissible"),
            actions=tuple(Action.from_json(action) for action in card.get("actions", ())) or None,
        )

    def to_json(self) -> Json:
        return _without_none(
            {
                "title": self.title,
                "text": self.text,
                "value": self.value,
                "unit": self.unit,
                "icon": self.icon,
                "color": self.color,
                "progress": self.progress,
                "series": list(self.series) if self.series else None,
                "rows": [row.to_json() for row in self.rows] if self.rows else None,
                "priority": self.priority,
                "showAt": _iso(self.show_at),
                "expiresAt": _iso(self.expires_at),
                "staleAfter": self.stale_after,
                "dismissible": self.dismissible,
                "actions": [action.to_json() for action in self.actions] if self.actions else None,
            }
        )

    def find_action(self, action_id: str) -> Action | None:
        return next((action for action in self.actions or () if action.id == action_id), None)

    @property
    def is_blank(self) -> bool:
        if self.title.strip() or self.text.strip() or self.actions:
            return False
        return not (self.value or self.icon or self.series or self.rows or self.progress is not None)


@dataclass(frozen=True)
class Card:
    id: str
    content: Content
    version: str  # New with each change, so that a tap names the very card that was on the screen.
    put_at: float | None = (
        None  # Kept only if the card can go stale, so that an unchanged one costs no write.
    )
    picture: str | None = None  # The token under which it is stored.
    is_message: bool = False  # It came by ntfy's protocol.
    actions_version: str | None = None  # New when the buttons change, so a reading can change under a finger.
    last_press: Press | None = None

    @classmethod
    def from_stored(cls, stored: Json) -> Self:
        return cls(
            id=stored["id"],
            content=Content.from_json(stored),
            version=stored.get("version") or digest(compact(stored), 8),
            put_at=stored.get("putAt"),
            picture=stored.get("picture"),
            is_message=stored.get("message", False),
            actions_version=stored.get("actionsVersion"),
            last_press=Press.from_json(stored["press"]) if "press" in stored else None,
        )

    def to_stored(self) -> Json:
        own = {
            "version": self.version,
            "putAt": self.put_at,
            "picture": self.picture,
            "message": self.is_message or None,
            "actionsVersion": self.actions_version,
            "press": self.last_press and self.last_press.to_json(),
        }
        return self.to_json() | _without_none(own)

    def to_json(self, image_url: str | None = None) -> Json:
        return {"id": self.id} | self.content.to_json() | _without_none({"image": image_url})

    @property
    def priority(self) -> int:
        return self.content.priority or USUAL_PRIORITY

    @property
    def is_dismissible(self) -> bool:
        if self.content.dismissible is None:
            return self.content.value is None
        return self.content.dismissible

    @property
    def stale_at(self) -> float | None:
        if self.put_at is None or self.content.stale_after is None:
            return None
        return self.put_at + self.content.stale_after

    def has_expired(self, now: float) -> bool:
        return self.content.expires_at is not None and self.content.expires_at <= now

    def is_waiting(self, now: float) -> bool:
        """Whether its time to be shown is still to come."""
        return self.content.show_at is not None and self.content.show_at > now

    def refreshed(self, now: float) -> Self:
        return replace(self, put_at=round(now, 3) if self.content.stale_after else None)


def _time_at(stored: Json, name: str) -> float | None:
    return times.parse(stored[name], name) if name in stored else None


def _iso(moment: float | None) -> str | None:
    return None if moment is None else times.iso(moment)


def _without_none(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value is not None}
