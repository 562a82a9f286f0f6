"""The visual system: colours, type, icons and the style sheet."""
