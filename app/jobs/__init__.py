"""Work off the GUI thread or in another process, and the real clock."""
