"""Rewrites the [problem] table of an older file, so that it means today what it meant then."""

import re
from typing import Any

from psocore.core.constraints import EQUAL_WITHIN
from psocore.problems.functions.formula.tokens import tokens_of
from psocore.support import lazy

_HEAD = lazy.pattern(r"\s*(?:\w+\s*(?:\(([\w\s,]*)\))?\s*:?=(?!=))?\s*(?:@\(([\w\s,]*)\)|lambda\s([\w\s,]*):)?")
_NAME = lazy.pattern(r"(?<![0-9.])[0-9.]+[eE][-+]?[0-9]+|([A-Za-z_][A-Za-z0-9_]*)")
_FOLD = lazy.pattern(r"(?:sum|prod|product|mean)\s*[(\[{]")


def from_format_1(table: dict[str, Any]) -> dict[str, Any]:
    """Rewrites x(2) as x*(2), because format 1 had no indices and read it as a product."""
    source = table.get("source")
    if not isinstance(source, str):
        return table
    return table | {"source": re.sub(r"(?<![A-Za-z_])([xX])(?=\s*\(\s*[0-9]+\s*\))", r"\1*", source)}


def from_format_2(table: dict[str, Any], own_bounds: Any) -> dict[str, Any]:
    """Rewrites a table of format 2. `own_bounds` are the bounds of a named function, or None for a formula."""
    source, constraints = table.get("source"), table.get("constraint")
    if not isinstance(source, str):
        return table
    table, arguments = dict(table), list[str]()
    if own_bounds is None:
        heads = [_HEAD.match(part) for part in source.split(";")]
        arguments = max(
            ("".join(filter(None, head.groups())).lower().replace(",", " ").split() if head else []) for head in heads
        )
        formulas = [_formula(part, arguments) for part in source.split(";") if part.strip()]
        table["source"] = "; ".join(
            f"minimise {each}" if len(formulas) > 1 and "=" in each else each for each in formulas
        )
    texts = [constraints] if isinstance(constraints, str) else constraints
    if isinstance(texts, list | tuple) and texts and all(isinstance(text, str) for text in texts):
        table["constraint"] = [_constraint(part, arguments) for text in texts for part in re.split("[;\n]", text)]
        table = {"bounds": own_bounds or [[-5, 5]], "equality_tolerance": EQUAL_WITHIN} | table
    return table


def _formula(text: str, arguments: list[str]) -> str:
    """Rewrites a formula of format 2.

    In that format, upper and lower case were the same, n and d meant the number of variables, Σ needed brackets, and
    line breaks were ignored.
    """
    head = _HEAD.match(text)
    assert head is not None
    has_clash = len(set(arguments)) < len(arguments)
    body = " ".join(re.sub("[Σ∑]", " sum", text[head.end() :]).replace("∏", " prod").split())
    typed = {found[1] for found in _NAME.finditer(text) if found[1]}
    if has_clash or len({name.lower() for name in typed}) < len(typed) or arguments:
        body = _NAME.sub(lambda found: found[0].lower() if found[1] and found[1] != "Math" else found[0], body)
    if not _FOLD.search(body):
        body = _NAME.sub(lambda found: "dim" if found[0].lower() in {"n", "d"} - {*arguments} else found[0], body)
    if not any(head.groups()):
        return f"{' '.join(head[0].split())} {body}".strip()
    distinct = [name if name not in arguments[:index] else f"unused{index}" for index, name in enumerate(arguments)]
    rewritten = f"f({', '.join(distinct)}) = {body}"
    return (
        rewritten
        if has_clash or body != " ".join(text[head.end() :].split())
        else f"{' '.join(head[0].split())} {body}"
    )


def _constraint(text: str, arguments: list[str]) -> str:
    """Rewrites a constraint of format 2, in which < meant ≤, and x outside a sum meant the first variable."""
    text = re.sub(r"(?<![=<>])([<>])(?![=<>])", r"\1=", _formula(f"0+{text}", arguments)[2:])
    text = re.sub(r"\s+(?=\()", "", text)
    if arguments not in ([], ["x"]) or any(token.text in ("y", "z") for token in tokens_of(text)):
        return text
    folds, depth, rewritten = list[int](), 0, ""
    for found in re.finditer(rf"{_FOLD.pattern}|{_NAME.pattern}|.", text):
        word = found[0]
        depth += (word[-1] in "([{") - (word in ")]}")
        folds = [each for each in folds if each <= depth] + [depth] * bool(_FOLD.fullmatch(word))
        is_lone = word in "xX" and not folds and not re.match(r"[₀-₉]|[\[(]\s*[0-9]+\s*[\])]", text[found.end() :])
        rewritten += "x1 " if is_lone and not rewritten.endswith("len(") else word
    return rewritten
