"""What a tab is doing, without Qt. Widgets send it commands and draw its state."""
