"""Settles what a mapping leaves open, from titles, headers and cells, or else asks."""

from ..book import Book
from ..cells.sheet import Sheet
from ..mapping.choices import Choices
from ..mapping.shaping import cut_sheets
from .columns import assign_roles
from .layout import arrange
from .serials import settle_serials
from .usage import describe


def settle(sheets: list[Sheet], choices: Choices) -> Book:
    """The questions collect in `choices`. With any, the book is only provisional."""
    book = arrange(cut_sheets(sheets, choices.tables), choices)
    assign_roles(book, choices)
    settle_serials(book, choices)
    describe(book, choices)
    return book
