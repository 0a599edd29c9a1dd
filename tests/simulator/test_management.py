from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.management.samples import MODEL, WIDGET, tides, zipped

LINKING = {
    "type": "AUTH_CODE",
    "authorizationUrl": "https://example.com/in",
    "accessTokenUrl": "https://example.com/token",
    "clientId": "a",
    "clientSecret": "b",
    "accessTokenScheme": "HTTP_BASIC",
}


@pytest.fixture
def api(alexa, http):
    def api(method, path, headers=None, **body):
        headers = {"Authorization": f"Bearer {alexa.developer.access_token()}"} | (headers or {})
        url = alexa.url + (path if path.startswith("/") else f"/v1/skills/{path}")
        return http.request(method, url, headers=headers, json=body or None)

    return api


@pytest.fixture
def upload(api, http):
    def upload(content):
        url = api("POST", "uploads").json()["uploadUrl"]
        assert http.put(url, data=content).status_code == 200
        return url

    return upload


@pytest.fixture
def skill(alexa):
    return alexa.developer.add_skill(tides())


def result(api, started):
    assert started.status_code == 202
    assert api("GET", started.headers["Location"]).json() == {"status": "IN_PROGRESS"}
    return api("GET", started.headers["Location"]).json()


def test_only_a_developers_token_will_do(alexa, api, backend):
    def status(token):
        return api("GET", "/v1/vendors", {"Authorization": token}).status_code

    skill_token = backend.token(scope="alexa::datastore").json()["access_token"]
    assert [status(""), status(skill_token), status(alexa.developer.access_token())] == [401, 403, 200]
    assert api("GET", "/v1/skills?vendorId=other").json()["code"] == "UNAUTHORIZED"


def test_an_upload_url_is_signed_expires_and_takes_no_token(api, http, clock):
    url = api("POST", "uploads").json()["uploadUrl"]
    assert http.put(url, data=b"x", headers={"Authorization": "Bearer x"}).status_code == 400
    assert http.put(url + "0", data=b"x").status_code == 403
    clock.now += 3600
    assert http.put(url, data=b"x").status_code == 403


def test_if_match_guards_an_edit_in_the_console(alexa, api, upload):
    location = upload(zipped(tides()))
    created = result(api, api("POST", "imports", location=location))["skill"]
    path, stale = f"{created['skillId']}/imports", {"If-Match": created["eTag"]}
    assert created["skillId"] == "amzn1.ask.skill.local"
    alexa.developer.skills[created["skillId"]].edit("notes.json", {})
    assert api("POST", path, stale, location=location).status_code == 412
    current = result(api, api("POST", f"{created['skillId']}/stages/development/exports"))["skill"]["eTag"]
    updated = result(api, api("POST", path, {"If-Match": current}, location=location))["skill"]
    assert updated["eTag"] != current and updated["resources"][0]["action"] == "UPDATE"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"text", "not a zip"),
        (zipped({f"top/{name}": raw for name, raw in tides().items()}), "not at the root"),
        (zipped(tides() | {"skill.json": {"manifest": {}}}), "publishingInformation is missing"),
        (zipped(tides() | {MODEL: b"{"}), "is not JSON"),
        (zipped(tides() | {WIDGET + "presentations/chart.tpl": {"documentUrl": "x"}}), "x is not in"),
    ],
    ids=["no zip", "nested", "manifest", "model", "widget"],
)
def test_a_bad_package_fails_and_changes_nothing(alexa, api, upload, skill, content, words):
    etag = skill.etag
    for path in ("imports", f"{skill.id}/imports"):
        status = result(api, api("POST", path, location=upload(content)))
        assert status["status"] == "FAILED" and words in str(status)
    assert (list(alexa.developer.skills), skill.etag, skill.files) == ([skill.id], etag, tides())


def test_requests_are_checked(api, upload, skill):
    assert api("POST", "imports").status_code == api("POST", "imports", location="x", a=1).status_code == 400
    assert api("POST", "imports", location=upload(bytes(50_000_001))).status_code == 413
    assert api("POST", f"{skill.id}/stages/beta/exports").status_code == 400
    for path in ("none/credentials", "imports/none", f"{skill.id}/stages/live/manifest"):
        assert api("GET", path).status_code == 404


@pytest.mark.parametrize("missing", LINKING)
def test_account_linking_needs_each_field(api, skill, missing):
    path = f"{skill.id}/stages/development/accountLinkingClient"
    partial = {name: value for name, value in LINKING.items() if name != missing}
    assert (api("PUT", path, accountLinkingRequest=partial).status_code, skill.linking) == (400, None)
    assert (api("PUT", path, accountLinkingRequest=LINKING).status_code, skill.linking) == (204, LINKING)


def test_git_credentials_are_for_one_repository_and_one_hour(api, skill, clock):
    path = f"{skill.id}/alexaHosted/repository/credentials/generate"
    skill.host("https://example.com/a")
    assert api("POST", path, repository={"url": "https://example.com/b", "type": "GIT"}).status_code == 400
    repository = api("GET", f"{skill.id}/alexaHosted").json()["alexaHosted"]["repository"]
    given = api("POST", path, repository=repository).json()["repositoryCredentials"]
    assert skill.accepts(given["username"], given["password"]) and not skill.accepts(given["username"], "")
    clock.now += 3600
    assert not skill.accepts(given["username"], given["password"])


def test_a_code_from_the_browser_is_bound_to_its_return_url_and_challenge(alexa, backend, http):
    back = "http://127.0.0.1:9090/cb"
    # The example of RFC 7636, appendix B.
    verifier, challenge = (
        "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk",
        "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM",
    )

    def redeem(**fields):
        query = {"client_id": "local-client", "response_type": "code", "scope": "alexa::ask:skills:readwrite"}
        query |= {"redirect_uri": back, "code_challenge": challenge, "code_challenge_method": "S256"}
        sent_to = http.get(f"{alexa.url}/ap/oa", params=query, allow_redirects=False).headers["Location"]
        return backend.token("authorization_code", **dict(parse_qsl(urlsplit(sent_to).query)), **fields)

    assert redeem(redirect_uri=back, code_verifier=verifier).ok
    assert not redeem(redirect_uri=back, code_verifier="other").ok
    assert not redeem(redirect_uri=back + "2", code_verifier=verifier).ok
