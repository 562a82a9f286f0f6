"""All that a user can ask of a tab. Each command is a small value, and waits its turn in the tab's queue."""
