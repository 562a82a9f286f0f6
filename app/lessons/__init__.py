"""The dialogs for lessons: the gallery, and the form that adds a step."""
