"""The same notebooks through tpgrader, nbgrader and Otter."""
