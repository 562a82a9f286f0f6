"""Lessons: guided steps on a scenario, and the verdicts that end them."""
