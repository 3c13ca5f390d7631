"""What a request proves itself with: a Basic or Digest login (RFC 7617, RFC 7616), and cookies."""

import hashlib
import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterable, Iterator
from http.client import HTTPResponse
from http.cookiejar import CookieJar, DefaultCookiePolicy
from secrets import token_hex
from urllib.parse import SplitResult
from urllib.request import Request

_HASHES = {"SHA-512-256": "sha512_256", "SHA-256": "sha256", "MD5": "md5"}  # strongest first
_SCHEME_OR_PARAMETER = re.compile(r'([\w-]++)(?:\s*+=\s*+(?:"((?:[^"\\]|\\.)*+)"|([^\s,]*+)))?')

Challenge = dict[str, str]


class Login:
    """For one origin. It is Basic until that server asks for Digest."""

    def __init__(self, username: str, password: str) -> None:
        # Headers are sent and received as Latin-1, so this passes UTF-8 through unchanged.
        self._name, self._password = (t.encode().decode("latin-1") for t in (username, password))
        self._challenge: Challenge = {}
        self._uses = 0

    def header(self, method: str, path: str, body: bytes | None) -> str:
        if not self._challenge:
            pair = f"{self._name}:{self._password}".encode("latin-1")
            return f"Basic {b64encode(pair).decode()}"
        self._uses += 1
        return self._digest(method, path, body or b"")

    def takes_up(self, headers: Iterable[str], *, again: bool) -> bool:
        """Whether a 401's challenges are worth another try.

        After one answer, only a stale nonce is: anything else means that the password is wrong.
        """
        usable = [each for each in _digest_challenges(headers) if _is_usable(each)]
        if again:
            usable = [each for each in usable if each.get("stale", "").lower() == "true"]
        if usable:
            best = min(usable, key=lambda each: list(_HASHES).index(_hash_of(each)))
            if best["nonce"] != self._challenge.get("nonce"):
                self._uses = 0
            self._challenge = best
        return bool(usable)

    def _digest(self, method: str, path: str, body: bytes) -> str:
        asked, cnonce, count = self._challenge, token_hex(16), f"{self._uses:08x}"
        realm, nonce, qop = asked.get("realm", ""), asked["nonce"], _qop_of(asked)

        def hashed(*parts: str) -> str:
            data = ":".join(parts).encode("latin-1")
            return hashlib.new(_HASHES[_hash_of(asked)], data).hexdigest()

        secret = hashed(self._name, realm, self._password)
        quoted = {"username": self._name, "realm": realm, "nonce": nonce, "uri": path}
        bare = {"algorithm": asked["algorithm"]} if "algorithm" in asked else {}
        if asked.get("algorithm", "").upper().endswith("-SESS"):
            secret, quoted["cnonce"] = hashed(secret, nonce, cnonce), cnonce
        entity = [hashed(body.decode("latin-1"))] if qop == "auth-int" else []
        counted = [count, cnonce, qop] if qop else []
        quoted["response"] = hashed(secret, nonce, *counted, hashed(method, path, *entity))
        if qop:
            quoted["cnonce"] = cnonce
            bare |= {"qop": qop, "nc": count}
        if "opaque" in asked:
            quoted["opaque"] = asked["opaque"]
        fields = {name: _quoted(value) for name, value in quoted.items()} | bare
        return "Digest " + ", ".join(f"{name}={value}" for name, value in fields.items())


class Cookies:
    """Those that are set on the way through one request's redirects. None is kept after it."""

    def __init__(self) -> None:
        exact_host = DefaultCookiePolicy.DomainStrictNonDomain
        policy = DefaultCookiePolicy(strict_domain=True, strict_ns_domain=exact_host)
        # Unlike a browser, we take another port of a host for another server.
        self._jars: dict[int | None, CookieJar] = defaultdict(lambda: CookieJar(policy))

    def keep(self, url: SplitResult, response: HTTPResponse) -> None:
        self._jars[_port(url)].extract_cookies(response, _request(url))

    def header(self, url: SplitResult) -> str:
        self._jars[_port(url)].add_cookie_header(request := _request(url))
        return request.get_header("Cookie", "")


def _port(url: SplitResult) -> int | None:
    return None if url.port in (80, 443) else url.port


def _request(url: SplitResult) -> Request:
    return Request(url._replace(netloc=url.netloc.rpartition("@")[2]).geturl())


def _digest_challenges(headers: Iterable[str]) -> Iterator[Challenge]:
    """A header may hold several challenges, each a scheme followed by its parameters."""
    for header in headers:
        challenges: list[tuple[str, Challenge]] = []
        for found in _SCHEME_OR_PARAMETER.finditer(header):
            name, quoted, bare = found.groups()
            if quoted is None and bare is None:
                challenges.append((name.lower(), {}))
            elif challenges:
                challenges[-1][1][name.lower()] = bare or re.sub(r"\\(.)", r"\1", quoted or "")
        yield from (parameters for scheme, parameters in challenges if scheme == "digest")


def _is_usable(challenge: Challenge) -> bool:
    knows_qop = bool(_qop_of(challenge)) or not challenge.get("qop")
    knows_hash = _HASHES.get(_hash_of(challenge)) in hashlib.algorithms_available
    return "nonce" in challenge and knows_qop and knows_hash


def _hash_of(challenge: Challenge) -> str:
    return challenge.get("algorithm", "MD5").upper().removesuffix("-SESS")


def _qop_of(challenge: Challenge) -> str:
    offered = challenge.get("qop", "").lower().replace(",", " ").split()
    return next((qop for qop in ("auth", "auth-int") if qop in offered), "")


def _quoted(value: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"'
