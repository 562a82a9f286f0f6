"""One optimiser on one problem: stepping, stop rules, history and rewind."""
