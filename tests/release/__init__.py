"""What each release did, to which every later one is held. `record.py` says how to add a release.

The cases are in `scenarios.py`, `commands.txt`, `calls.py` and `shipped/`. `records/` has a folder for each release,
with the results of the cases that were new in it. Only `shipped_files.py` goes beyond the public interface.
"""
