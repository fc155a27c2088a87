"""The engine's exceptions."""


class UsageError(ValueError):
    """Bad input from a user: a command line, a file or a claim's declaration. The message names the cause."""


class ReportError(Exception):
    """A finding's notebook failed, so the report cannot vouch for that finding."""


class Unmet(Exception):
    """The instance does not meet a hypothesis."""


class TimeUp(BaseException):
    """An evaluation passed its time limit. Not an Exception, so that a claim's own handlers let it through."""


class Unanswerable(BaseException):
    """A claim asked a symbol what only a number can answer. Not an Exception, for the same reason."""
