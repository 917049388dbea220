"""The code page of a text that is not Unicode. The same bytes are letters in most of them."""

import contextlib
import re
import warnings

from .._core.library import FilePath
from ..errors import DataWarning, FormatError

_DECLARED = re.compile(rb"(?:.*\n)?[ \t]*#.*?coding[:=][ \t]*([-\w.]+)")
_QUOTED_OR_COMMENT = re.compile(rb"""("[^"\n]*"|'[^'\n]*')|#.*""")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
# Other alphabets come out as runs of accents, and Polish or Turkish as signs and Icelandic letters.
_NOT_WESTERN = re.compile(
    r"[^\0-\x7f]{4}|^[À-ÿ]{3}$|^[À-ÿ]{2}$(?<!ää|öö|üü|åå|çà)|[\ufffdðÐþÞýÝƒ†‡‰¤¦¨¬¯\u02c6\u02dc\xb8]"
    r"|[^\W\d](?<!^m)[³¹¼½¾£¥¿¡÷]|[³¹¼½¾£¥÷][^\W\d]"
)
_OTHER_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949")


def _readings(word: bytes) -> list[str]:
    found: dict[str, str] = {}
    for page in _OTHER_PAGES:
        with contextlib.suppress(UnicodeDecodeError):
            if word.decode(page).isalpha():
                found.setdefault(word.decode(page), page)
    return [f"{text[:20]!r} in {page}" for text, page in found.items()]


def code_page_of(data: bytes, path: FilePath) -> str:
    """The one that a comment declares, or else Windows-1252 if the names look Western in it."""
    if declared := _DECLARED.match(data):
        try:
            data.decode(declared[1].decode())
        except (LookupError, ValueError):
            raise FormatError(f"{path} is not in {declared[1].decode()}, as it says") from None
        return declared[1].decode()
    words = _FOREIGN_WORD.findall(_QUOTED_OR_COMMENT.sub(rb"\1", data.replace(b"\xa0", b" ")))
    advice = "save it as UTF-8, or name its code page in a first line such as `# coding: cp1250`"
    for word in words:
        if _NOT_WESTERN.search(word.decode("cp1252", "replace")):
            guesses = ", or ".join(_readings(word)) or "in any code page"
            raise FormatError(f"{path} is not Unicode, and a name could be {guesses}; {advice}")
    if words:
        names = ", ".join(dict.fromkeys(word.decode("cp1252")[:20] for word in words[:5]))
        doubt = f"{path} is not Unicode, and is read as Windows-1252 ({names}); if that is wrong"
        warnings.warn(f"{doubt}, {advice}", DataWarning, stacklevel=1)
    # Comments may have bytes that Windows-1252 lacks.
    return "latin-1" if not words and "\ufffd" in data.decode("cp1252", "replace") else "cp1252"
