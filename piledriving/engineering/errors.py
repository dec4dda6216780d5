"""The one way a calculation declines to give a number."""


class OutOfRange(ValueError):
    """An input is missing or lies outside a method's range. `field` names it."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"
