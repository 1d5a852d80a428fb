import warnings
from collections.abc import Iterable


class MarquetryError(ValueError):
    """Bad input, or a plugin that failed. The message is the one that the command prints."""


class MarquetryWarning(UserWarning):
    """What the command would warn of."""


def warn_of(messages: Iterable[str]) -> None:
    """For a public function, so that the warning points at its caller."""
    for message in messages:
        warnings.warn(message, MarquetryWarning, stacklevel=3)
