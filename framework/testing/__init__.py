"""The conformance suite that the shipped components pass, for your own."""

from ..engine.audit import ContractError
from .conformance import check_component
from .instances import small_instance

__all__ = ["ContractError", "check_component", "small_instance"]
