"""The editor: draw an instance with the mouse."""
