"""Questions answered by a computation: which statements, and what they leave."""
