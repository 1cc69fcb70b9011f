"""The worked cases of M. Melzani's article. In each, `setup` states the problem and `solve` answers it."""
