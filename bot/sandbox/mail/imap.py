"""IMAP4rev1 (RFC 3501): a login, and then an inbox that can only be read."""

import re
from datetime import UTC, datetime

from bot.sandbox.mail.lines import Conversation, Violation

_SEARCH = re.compile(r'UID SEARCH (?:UID (\d+):\*|SINCE "?(\d\d?-[A-Z][a-z]{2}-\d{4})"?)')
_FETCH = re.compile(r"UID FETCH (\d+(?:,\d+)*) \((RFC822\.SIZE|BODY\.PEEK\[\])\)")
_LOGIN = re.compile(r'LOGIN "?(\w+)"? "?(\w+)"?')


class Imap(Conversation):
    farewell = "* BYE"
    _is_logged_in = _is_open = False

    def converse(self) -> None:
        self.say("* OK sandbox")
        command = ""
        while command != "LOGOUT":
            tag, _, command = self.hear().decode("latin-1").partition(" ")
            self.say(f"{tag} {self._obey(command) or 'OK Done'}")

    def _obey(self, command: str) -> str | None:
        """Returns the reply, unless it is a plain OK."""
        store = self.store
        if command == "CAPABILITY":
            self.say("* CAPABILITY IMAP4rev1")
        elif command == "LOGOUT":
            self.say("* BYE")
        elif not self._is_logged_in and (login := _LOGIN.fullmatch(command)):
            self._is_logged_in = login.groups() == (store.user, store.password)
            return None if self._is_logged_in else "NO [AUTHENTICATIONFAILED] Wrong login"
        elif self._is_logged_in and command in ("EXAMINE INBOX", 'EXAMINE "INBOX"'):
            self._is_open = True
            self.say(f"* {len(store.inbox)} EXISTS", "* 0 RECENT", "* OK [UIDVALIDITY 1] Valid")
            return "OK [READ-ONLY] Done"
        elif self._is_open and (search := _SEARCH.fullmatch(command)):
            self.say(" ".join(["* SEARCH", *map(str, self._search(*search.groups()))]))
        elif self._is_open and (fetch := _FETCH.fullmatch(command)):
            for uid in map(int, fetch[1].split(",")):
                self._fetch(uid, fetch[2])
        else:
            raise Violation(f"IMAP does not take {command.partition(' ')[0]!a} like that, or now")
        return None

    def _search(self, first: str | None, since: str | None) -> list[int]:
        inbox = dict(enumerate(self.store.inbox, 1))
        if since:
            day = datetime.strptime(since, "%d-%b-%Y").replace(tzinfo=UTC)
            return [uid for uid, mail in inbox.items() if mail.at >= day]
        # As on a real server, "n:*" holds the last mail even if its UID is below n.
        return [uid for uid in inbox if uid >= min(int(first or 1), len(inbox))]

    def _fetch(self, uid: int, item: str) -> None:
        if not 0 < uid <= len(self.store.inbox):
            return
        content, start = self.store.inbox[uid - 1].content, f"* {uid} FETCH (UID {uid}"
        if item == "RFC822.SIZE":
            self.say(f"{start} RFC822.SIZE {len(content)})")
        else:
            self.say(f"{start} BODY[] {{{len(content)}}}")
            self.wfile.write(content + b")\r\n")
