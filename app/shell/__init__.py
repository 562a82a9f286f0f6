"""The main window, and the parts that tie its tabs together."""
