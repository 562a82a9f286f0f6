"""The mouse tools for a run. A tool is made when a button is pressed, sends touches, and ends on the release."""
