"""The MOTLY grammar for tree-sitter, and its queries."""

from importlib.resources import files

from ._binding import language

__all__ = [
    "FOLDS_QUERY",
    "HIGHLIGHTS_QUERY",
    "INDENTS_QUERY",
    "INJECTIONS_QUERY",
    "TAGS_QUERY",
    "TEXTOBJECTS_QUERY",
    "language",
]


def _query(name: str) -> str:
    return (files(__name__) / "queries" / f"{name}.scm").read_text(encoding="utf-8")


FOLDS_QUERY: str = _query("folds")
HIGHLIGHTS_QUERY: str = _query("highlights")
INDENTS_QUERY: str = _query("indents")
INJECTIONS_QUERY: str = _query("injections")
TAGS_QUERY: str = _query("tags")
TEXTOBJECTS_QUERY: str = _query("textobjects")
