"""The errors that the product raises on purpose. The command line prints them without a traceback."""


class XtremeError(Exception):
    """A job could not be done. The command line exits with 1."""


class InputError(XtremeError, ValueError):
    """The user's data, arguments or settings are wrong. The command line exits with 2."""


class TransientError(XtremeError):
    """A fault that may pass, such as a lost connection or a busy lock. The scheduler tries again."""
