"""The exceptions and the warning category of the package."""

import os
import sys
import warnings


class DamagedFileError(OSError):
    """A hash file or a data set is damaged, or is something else altogether.

    >>> _ = Path("notes.txt").write_text("plain text")
    >>> try:
    ...     linprobe.HashFile("notes.txt")
    ... except linprobe.DamagedFileError as error:
    ...     print(str(error)[:57])
    cannot read 'notes.txt': this is not a linprobe hash file
    """


class ReplacedError(OSError):
    """Another writer replaced a hash file, or a version of a data set, while it was in use.

    After a lookup at a URL raises it, call `HashFile.reopen`. After `merge` raises it, nothing has
    been written, and you can run the merge again. A data set raises it for a version that has been
    vacuumed, and for a write that conflicts with another.

    >>> issubclass(linprobe.ReplacedError, OSError)
    True
    """


class Note(UserWarning):
    """The category of warnings about a guess, or about something that was left out.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=linprobe.Note):
    ...     linprobe.build("one.lp", [("a", "1"), ("a", "2")], duplicates="last").records
    1
    """


def warn(note: str) -> None:
    """Attributes the warning to the first caller outside this package."""
    package = os.path.dirname(__file__)
    level = 1
    while os.path.dirname(sys._getframe(level - 1).f_code.co_filename) == package:
        level += 1
    warnings.warn(note, Note, stacklevel=level)
