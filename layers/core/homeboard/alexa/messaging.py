"""Skill Messaging: has Alexa call the skill back, outside any session, with a token for one person."""

from collections.abc import Mapping
from urllib.parse import quote

from homeboard.alexa import transport
from homeboard.alexa.lwa import SkillTokens
from homeboard.alexa.regions import Region

SCOPE = "alexa:skill_messaging"


def send_message(
    tokens: SkillTokens, region: Region, user_id: str, data: Mapping[str, str], expires_after: int = 3600
) -> None:
    """`data` may take 6 KB, and `expires_after` runs from 60 to 86,400 seconds."""
    url = f"{tokens.endpoints.regions[region]}/v1/skillmessages/users/{quote(user_id, safe='')}"
    body = {"data": dict(data), "expiresAfterSeconds": expires_after}
    tokens.use(SCOPE, lambda token: transport.call("POST", url, token=token, body=body, clock=tokens.clock))
