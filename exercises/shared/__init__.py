"""What several assignments have in common: test grids, the mistakes of a step, and how to tell them apart."""
