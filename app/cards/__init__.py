"""The panels that explain a run. Each is a dock that follows the current tab."""
