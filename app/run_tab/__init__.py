"""The widgets of a problem's tab."""
