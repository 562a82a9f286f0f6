"""Runs work on other threads or in another process, and provides the real timer."""
