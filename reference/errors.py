"""What the library raises. Its users read French or English, so a message says it in both."""


class ProblemError(ValueError):
    """An input that has no meaningful answer."""

    def __init__(self, en: str, fr: str) -> None:
        super().__init__(en, fr)
        self.en, self.fr = en, fr

    def __str__(self) -> str:
        return f"{self.fr}\n[en] {self.en}"
