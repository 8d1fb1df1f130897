"""Mistakes that the user can fix, as opposed to faults in satpy."""


class InputError(ValueError):
    """The data or the settings cannot be analysed; the message says why and what to do."""
