"""Reads and writes files. A reader adds a note for everything that it skips or guesses."""
