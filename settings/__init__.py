"""The settings, and how they are read."""

from .declared import (
    CheckSettings,
    FeedSettings,
    MethodSettings,
    PricingSettings,
    ScheduleSettings,
    Settings,
    described,
    every_setting,
)
from .layers import load_settings

__all__ = [
    "CheckSettings",
    "FeedSettings",
    "MethodSettings",
    "PricingSettings",
    "ScheduleSettings",
    "Settings",
    "described",
    "every_setting",
    "load_settings",
]
