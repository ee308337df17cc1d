"""The package's kinds of warning."""


class InputWarning(UserWarning):
    """Part of the input was passed over, or was read in one of several possible ways."""


class EffortLimitWarning(UserWarning):
    """The limit on effort ended a proof, so a better answer may exist."""
