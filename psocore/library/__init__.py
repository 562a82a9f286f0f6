"""`minimize`, its result, and the pictures of that."""
