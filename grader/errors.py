"""The one error that users see."""

from grader.text import Text


class UserError(Exception):
    """A wrong call or unusable input: one sentence that names the file and the cause, and exit status 2."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.en
