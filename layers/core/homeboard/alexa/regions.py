from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self


class Region(StrEnum):
    NA = "NA"
    EU = "EU"
    FE = "FE"


_HOSTS = {
    Region.NA: "https://api.amazonalexa.com",
    Region.EU: "https://api.eu.amazonalexa.com",
    Region.FE: "https://api.fe.amazonalexa.com",
}


@dataclass(frozen=True)
class Endpoints:
    """Where tokens may go: Amazon's hosts, unless others are given."""

    login: str = "https://api.amazon.com"
    regions: Mapping[Region, str] = field(default_factory=_HOSTS.copy)

    @classmethod
    def at(cls, url: str) -> Self:
        """One server for everything, such as the simulator."""
        return cls(url.rstrip("/"), dict.fromkeys(Region, url.rstrip("/")))


def region_of_endpoint(api_endpoint: str) -> Region | None:
    """A request's `apiEndpoint` only names a region. No call is ever made to it."""
    return next((region for region, host in _HOSTS.items() if host == api_endpoint.rstrip("/")), None)


def region_served_from(aws_region: str) -> Region:
    """Directives name no region, but Alexa sends each region's to a function in one AWS region."""
    return {"eu-west-1": Region.EU, "us-west-2": Region.FE}.get(aws_region, Region.NA)
