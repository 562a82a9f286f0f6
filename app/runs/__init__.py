"""Watching a run: its model, its playback, and the tab and panel that show it."""
