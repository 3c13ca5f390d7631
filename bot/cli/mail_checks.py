"""The checks of `convener doctor` that sign in to both mail servers."""

from collections.abc import Callable, Iterator

from bot.mail.signing_in import token_source
from bot.settings import Settings


def mail_checks(settings: Settings) -> Iterator[tuple[str, Callable[[], str]]]:
    if mail := settings.mail:
        from bot.post.mailbox import check_imap
        from bot.post.sending import check_smtp

        token = token_source(settings)
        yield "sending mail", lambda: check_smtp(mail.smtp, token, mail.address)
        yield "reading mail", lambda: check_imap(mail.imap, token)
