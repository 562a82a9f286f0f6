"""Lessons in the window: the gallery, and the guide that leads through one."""
