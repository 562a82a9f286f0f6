"""The state and the logic of a tab, without Qt. Widgets send commands to the model and draw its state."""
