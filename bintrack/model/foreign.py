"""Other programs' GPX extensions on many points, as columns of values beside their templates."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

# Joins a column into one text, which takes a tenth of the memory. XML cannot hold it.
SEPARATOR = "\0"


class ForeignXml(NamedTuple):
    """Another program's GPX extension, as well-formed XML. Only GPX holds it."""

    xml: str


class ForeignRows(NamedTuple):
    """For consecutive points from the row `start` on."""

    start: int
    # For each combination of elements that occurs: by property key, the XML with a numbered field for each column.
    templates: Sequence[dict[str, str]]
    # Each row's place in `templates`.
    choices: Sequence[int]
    columns: Sequence[str]

    @property
    def rows(self) -> range:
        return range(self.start, self.start + len(self.choices))

    def counts(self) -> Counter[str]:
        """How many points have each key."""
        counts: Counter[str] = Counter()
        for choice, count in Counter(self.choices).items():
            counts.update(dict.fromkeys(self.templates[choice], count))
        return counts

    def texts(self) -> dict[str, list[str]]:
        """For each key the XML of every row, and the empty string where it has none."""
        values, texts = [column.split(SEPARATOR) for column in self.columns], {}
        for key in dict.fromkeys(key for template in self.templates for key in template):
            patterns = [template.get(key, "") for template in self.templates]
            texts[key] = list(map(str.format, map(patterns.__getitem__, self.choices), *values))
        return texts

    def details(self) -> dict[int, dict[str, ForeignXml]]:
        texts = self.texts()
        return {
            self.start + row: {key: ForeignXml(texts[key][row]) for key in self.templates[choice]}
            for row, choice in enumerate(self.choices)
            if self.templates[choice]
        }
