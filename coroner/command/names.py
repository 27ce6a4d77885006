"""Finding the names of the missing and the dead in free text. It is a net for slips: it knows no nicknames."""

import re
from collections.abc import Collection
from functools import lru_cache

from coroner.access.actor import Actor
from coroner.intake.values import fold
from coroner.providers import REPORTED_NAMES

_WORD = re.compile(r"[^\W\d_]+")
_REACH = 3  # "Maria de la Cruz", and "Cruz, Maria"


@lru_cache(maxsize=2**14)
def words_in(name: str) -> tuple[str, ...]:
    return tuple(fold(word) for word in _WORD.findall(name))


def first_word(name: str) -> str | None:
    return fold(found[0]) if (found := _WORD.search(name)) else None


class NameFinder:
    """A name is found where its first word stands near one of its later ones."""

    def __init__(self, actor: Actor, but_not: Collection[str] = (), also: Collection[str] = ()) -> None:
        self.actor, self.but_not, self.also = actor, set(map(words_in, but_not)), set(map(words_in, also)) - {()}

    def spans_in(self, text: str) -> list[tuple[int, int]]:
        found, spans = list(_WORD.finditer(text)), []
        words, index = [fold(match[0]) for match in found], 0
        in_text = set(words)
        reported = {words_in(name) for supplier in REPORTED_NAMES.all() for name in supplier(self.actor, in_text)}
        names = (reported - self.but_not) | {name for name in self.also if name[0] in in_text}
        pairs = {(name[0], later) for name in names for later in name[1:] if len(later) > 2 or later == name[-1]}
        while index < len(words):
            near = range(index + 1, min(index + 1 + _REACH, len(words)))
            ends = [n for n in near if not pairs.isdisjoint({(words[index], words[n]), (words[n], words[index])})]
            if ends or (words[index],) in names:
                spans.append((found[index].start(), found[max(ends, default=index)].end()))
            index = max(ends, default=index) + 1
        return spans

    def names_in(self, text: str) -> list[str]:
        return list(dict.fromkeys(text[start:end] for start, end in self.spans_in(text)))

    def without_names(self, text: str) -> str:
        for start, end in reversed(self.spans_in(text)):
            text = f"{text[:start]}[name withheld]{text[end:]}"
        return text
