"""What is raised, and what is warned of."""

import os
import sys
import warnings


class DamagedFileError(OSError):
    """A file is not as it was written, or is no hash file.

    >>> _ = Path("notes.txt").write_text("plain text")
    >>> try:
    ...     linprobe.HashFile("notes.txt")
    ... except linprobe.DamagedFileError as error:
    ...     print(str(error)[:57])
    cannot read 'notes.txt': this is not a linprobe hash file
    """


class Note(UserWarning):
    """What the command would say in a note: a guess, or something that was left out.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=linprobe.Note):
    ...     linprobe.build("one.lp", [("a", "1"), ("a", "2")], duplicates="last").records
    1
    """


def warn(note: str) -> None:
    """Blames the first caller outside this package."""
    package = os.path.dirname(__file__)
    level = 1
    while os.path.dirname(sys._getframe(level - 1).f_code.co_filename) == package:
        level += 1
    warnings.warn(note, Note, stacklevel=level)
