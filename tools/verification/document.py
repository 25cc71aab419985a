"""A Markdown page in which generated text stands between markers."""
import re
from collections.abc import Iterable
from pathlib import Path

from common.process import Failure


class Document:
    def __init__(self, path: Path, sections: Iterable[str]) -> None:
        """Looks for the markers at once, so that no run is wasted on a page that lacks them."""
        self.path = path
        text = self.read()
        for section in sections:
            self.find(text, section)

    def read(self) -> str:
        try:
            return self.path.read_text(encoding="utf-8")
        except OSError as error:
            raise Failure(f"cannot read {self.path}: {error.strerror}") from error

    def find(self, text: str, section: str) -> tuple[int, int]:
        begin, end = f"<!-- tools/verify {section} -->", "<!-- end -->"
        found = list(re.finditer(f"{begin}((?:(?!<!--).)*){end}", text, re.DOTALL))
        if len(found) != 1:
            raise Failure(f"{self.path} must hold the line {begin} once, with {end} as the next marker")
        return found[0].span(1)

    def replace(self, section: str, content: str) -> None:
        """Reads the page anew, since its prose may be edited while the experiments run."""
        text = self.read()
        start, stop = self.find(text, section)
        aside = self.path.with_suffix(".tmp")
        aside.write_text(f"{text[:start]}\n\n{content}\n\n{text[stop:]}", encoding="utf-8")
        aside.replace(self.path)
