"""What stands beside a picture to explain it, in the window and on a slide."""
