"""Makes up copies of `conduction` by combining styles, names and mistakes, each with the verdicts that it deserves."""

from tests.generator.copies import MadeUp, made_up

__all__ = ["MadeUp", "made_up"]
