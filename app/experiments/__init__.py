"""The Experiments tab, and tuning."""
