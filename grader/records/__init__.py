"""The frozen plain data that each stage hands to the next."""
