"""Marks students' scripts and notebooks. Kept light: the confined process imports this package too."""

__version__ = "1.0.0"
