"""The charts and diagrams that explain a picture, in the window and on a slide."""
