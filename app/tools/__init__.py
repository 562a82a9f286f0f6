"""What the mouse does to a run. A tool is made on a press, lives for that one gesture, and sends touches."""
