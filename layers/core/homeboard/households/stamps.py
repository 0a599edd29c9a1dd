"""Order among Alexa's events, which are redelivered for an hour and can overtake each other."""

from dataclasses import dataclass

from homeboard.jsontext import Json, digest

_TIES_KEPT = 10


@dataclass(frozen=True)
class Stamp:
    at: float
    request_id: str

    def after(self, stored: Json | None) -> bool:
        """Alexa's times can be whole seconds. In a tie the later arrival wins, unless it is a repeat."""
        if not stored or self.at > stored["at"]:
            return True
        return bool(self.at == stored["at"]) and digest(self.request_id, 8) not in stored["requests"]

    def over(self, stored: Json | None) -> Json:
        """What to store in place of `stored`."""
        ties = stored["requests"] if stored and stored["at"] == self.at else []
        return {"at": self.at, "requests": [*ties, digest(self.request_id, 8)][-_TIES_KEPT:]}
