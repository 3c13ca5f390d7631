"""Why mail did not go or come, and whether trying again can help."""

import re
import ssl

from bot.post.servers import Server


class Undeliverable(Exception):
    """This recipient or this mail was refused for good. The reason is fit for the host."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Later(Exception):
    """It may pass, or the operator can mend it. A limit holds for all our mail."""

    def __init__(self, reason: str, is_limit: bool = False) -> None:
        super().__init__(reason)
        self.reason, self.is_limit = reason, is_limit


class Unanswered(Later):
    """The connection ended while a mail was handed over, so the server may have taken it."""


# Gmail's and Microsoft's limits come as 5xx, although they end within a day.
_LIMIT = re.compile(
    r"\b(?:5\.4\.5|4\.7\.28|5\.1\.90|5\.7\.23[236]|5\.7\.705)\b|QuotaExceeded"
    r"|(?:rate|sending|relay|daily|hourly|thread|connections?|message) (?:limit|quota)"
    r"|too many (?:messages|e?mails|connections|login)|throttl|exceeded your .{0,30}quota",
    re.IGNORECASE,
)
# Many servers object to the sender only once they have heard the recipient.
_ABOUT_US = re.compile(
    r"\b(?:5\.1\.[78]|5\.2\.25\d|5\.7\.(?:8|9|57|60|64|139|708|750))\b|SendAsDenied|STOREDRV\.Submission"
    r"|relay(?:ing)? (?:access )?(?:denied|not permitted)|unable to relay|authenticat"
    r"|(?:sender address|client host|helo command) rejected|sender verify",
    re.IGNORECASE,
)
_ABOUT_THE_MAIL = re.compile(r"InvalidRecipients|MessageTooBig|MaxSubmissionExceeded|\b5\.3\.4\b")


def refusal(server: Server, code: int, text: bytes | str, *, of_mail: bool) -> Exception:
    """What an SMTP reply means. `of_mail` says that it answered the recipient or the content."""
    said = f"{code} {quoted(server, text)}"
    is_the_mails_fault = of_mail and bool(_ABOUT_THE_MAIL.search(said))
    if _LIMIT.search(said) and not is_the_mails_fault:
        return Later(
            f"The mailbox at {server} has reached a limit ({said}). "
            "Wait for it to end, or ask the provider to raise it.",
            is_limit=True,
        )
    if code < 500:
        return Later(f"{server} cannot take mail just now ({said}). Try again later.")
    is_about_us = code in (530, 534, 535, 538) or _ABOUT_US.search(said)
    if is_the_mails_fault or (of_mail and not is_about_us):
        return Undeliverable(f"The mail server refused it ({said}). Check the address.")
    return Later(
        f"{server} does not let Convener send ({said}). "
        f"Check that the login in {server.setting} may send as CONVENER_MAIL_FROM."
    )


def login_refused(server: Server, text: bytes | str) -> Later:
    said = quoted(server, text)
    if _LIMIT.search(said):
        return Later(f"{server} has had too many logins ({said}). Try again later.", is_limit=True)
    advice = (
        f"Check the user and password in {server.setting}. Google needs an app password."
        if server.password
        else f"Check the user in {server.setting}, and that the Entra app may use that mailbox."
    )
    return Later(f"{server} refused the login ({said}). {advice}")


def no_tls(server: Server) -> Later:
    return Later(
        f"{server} offers no encryption, so no login or mail was sent. "
        f"Use {server.scheme}s:// and its port in {server.setting}."
    )


def broken(server: Server, error: Exception) -> Later:
    """For a connection that could not be made or did not last."""
    check = f"Check the scheme, host and port in {server.setting}."
    if isinstance(error, ssl.SSLCertVerificationError):
        return Later(
            f"The certificate of {server} is not trusted ({error.verify_message}). "
            "Use the host that it names, or put its authority's certificate in SSL_CERT_FILE."
        )
    if isinstance(error, ssl.SSLError):
        return Later(f"{server} did not set up encryption. {check}")
    if "timed out" in str(error):  # smtplib keeps only the words of a TimeoutError
        return Later(f"{server} did not answer in time. {check}")
    said = quoted(server, getattr(error, "strerror", None) or str(error))
    return Later(f"The connection to {server} failed ({said}). {check}")


def quoted(server: Server, text: bytes | str) -> str:
    """A server's words on one line. Some repeat the command that they did not understand."""
    text = text.decode(errors="replace") if isinstance(text, bytes) else text
    text = text.replace(server.password, "***") if server.password else text
    return " ".join(text.split())[:300]
