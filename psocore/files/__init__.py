"""Reading and writing files. Whatever a reader skips or guesses, it says in a note."""
