class UserError(Exception):
    """Something that cannot be done as asked.

    The message is plain text for the person who asked: what is wrong, then a next step.
    `field` names the part of a request at fault, so that a form can show the message there.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
