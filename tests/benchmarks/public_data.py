"""Finds other people's data, which may not be passed on with this project, in a folder that the user names."""

import argparse
from pathlib import Path


def parser_for(description, source):
    parser = argparse.ArgumentParser(description=description, epilog=source)
    parser.add_argument("data", type=Path, metavar="FOLDER", help="holds the files, at any depth")
    return parser


def find(folder, name):
    path = next(folder.rglob(name), None)
    if path is None:
        raise SystemExit(f"{name} is not in {folder}; --help says where it comes from")
    return path
