"""Instance files of the papers' problems, and solving them."""
