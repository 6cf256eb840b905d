"""The error for a file that cannot be read."""


class ReadError(Exception):
    """Its message is one line that names the file, the cause and what to do next."""
