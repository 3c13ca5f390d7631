"""Submission (RFC 6409): a login, and then mail from the bot's own address, in ASCII."""

import re
from base64 import b64encode

from bot.sandbox.mail.lines import Conversation, Violation


class Smtp(Conversation):
    farewell = "500"

    def converse(self) -> None:
        store = self.store
        self.say("220 sandbox ESMTP")
        self._expect(r"EHLO \S+", "250-sandbox", "250 AUTH PLAIN")
        self._expect("AUTH PLAIN", "334 ")
        if self.hear() != b64encode(f"\0{store.user}\0{store.password}".encode()):
            self.say("535 5.7.8 Wrong user or password")
            return
        self.say("235 2.7.0 Logged in")
        while self._expect(rf"QUIT|MAIL FROM:<({re.escape(store.address)})>")[1]:
            self.say("250 2.1.0 OK")
            to = self._expect(r"RCPT TO:<([^<>@\s]+@[\w.-]+)>", "250 2.1.5 OK")[1]
            self._expect("DATA", "354 Go ahead")
            lines = (line.removeprefix(b".") + b"\r\n" for line in iter(self.hear, b"."))
            if not (content := b"".join(lines)).isascii():
                raise Violation("8BITMIME was not offered")
            store.deliver(to, content)
            self.say("250 2.0.0 Kept")
        self.say("221 2.0.0 Bye")

    def _expect(self, pattern: str, *reply: str) -> re.Match[str]:
        line = self.hear().decode("latin-1")
        if not (found := re.fullmatch(pattern, line, re.IGNORECASE | re.ASCII)):
            raise Violation(f"SMTP expected {pattern}")
        self.say(*reply)
        return found
