"""The heat and Laplace equations by finite differences."""
