"""What a problem and a method are, and the run of one on the other."""
