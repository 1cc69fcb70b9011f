"""An assignment as its author declares it: questions, inputs, checks and known mistakes."""
