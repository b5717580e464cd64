"""The one exception for refused input."""


class Error(ValueError):
    """Input was refused. For a fault in the problem text, `line`, `column` and `text` say where; otherwise None."""

    __module__ = "proxlab"

    def __init__(self, message: str, line: int | None = None, column: int | None = None, text: str | None = None):
        super().__init__(message)
        self.line = line
        self.column = column
        self.text = text
