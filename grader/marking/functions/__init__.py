"""Questions answered by a function: which one, called how."""
