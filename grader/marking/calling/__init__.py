"""Calls student code in its confined process, and gives checks a plain view of what came back."""
