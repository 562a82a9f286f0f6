"""Many runs, and the statistics that make sense of them."""
