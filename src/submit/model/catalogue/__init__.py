"""The five messages, as data: their fields, and the tree of elements that carries them."""

from submit.model.catalogue.fields import Field, Format, ValueType
from submit.model.catalogue.message import MESSAGE_NAMES, RECORD_ID, Message, Roles, load_message

__all__ = ["MESSAGE_NAMES", "RECORD_ID", "Field", "Format", "Message", "Roles", "ValueType", "load_message"]
