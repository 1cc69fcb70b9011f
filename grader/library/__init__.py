"""The reference solutions: finding an entry, printing it, and writing the book.

They come from the `tpgrader.library` entry points, as plain data, so that this package knows no physics.
"""
