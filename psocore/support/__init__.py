"""Small tools that know nothing of swarms."""
