"""The commands that a user can give to a tab. Each is a small value that waits in the tab's queue."""
