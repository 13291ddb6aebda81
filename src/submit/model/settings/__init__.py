"""The configuration file, checked and frozen. Every path in it comes out absolute."""

from submit.model.settings.base import Secret
from submit.model.settings.destination import Destination
from submit.model.settings.loading import CONFIG_NAME, find_settings, load_settings
from submit.model.settings.sections import Settings, Waiver
from submit.model.settings.signing import OpenPgp, Signing

__all__ = [
    "CONFIG_NAME",
    "Destination",
    "OpenPgp",
    "Secret",
    "Settings",
    "Signing",
    "Waiver",
    "find_settings",
    "load_settings",
]
