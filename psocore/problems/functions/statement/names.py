"""Finds out which names of a statement are its variables, and which only stand for a number or a formula."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from psocore.problems.functions.formula import Formula, Naming
from psocore.problems.functions.formula.parser import counts_from_zero
from psocore.problems.functions.formula.spelling import GREEK
from psocore.problems.functions.formula.steps import CONSTANTS, Step
from psocore.problems.functions.formula.tokens import NAME, is_function, is_standard, on_the_line, tokens_of
from psocore.problems.functions.statement.clauses import Clauses, Comparison
from psocore.support import lazy
from psocore.support.errors import InputError

_LOOKS_LIKE_A_VARIABLE = lazy.pattern(rf"[^\W\d_](?:_\w+|[0-9]+)?|[A-Z][a-z]|(?:{'|'.join(GREEK)})_?[0-9]*")
_DEFINED = lazy.pattern(rf"({NAME}) ?(\((?: ?(?:{NAME}) ?,?)*\))?")
_COUNTS = "n", "d", "dim"


class VariableNames(NamedTuple):
    naming: Naming
    clauses: Clauses  # without the definitions, and with g(x) written as g where g is defined
    definitions: dict[str, str]  # the text of each definition, as it was typed
    uses_letters: bool  # True if the variables are x, y, z, and not x1, x2, x3


def names_of(clauses: Clauses, declared: Sequence[str] = ()) -> VariableNames:
    """Finds the variables and the definitions. `declared` holds the variable names of a built-in function."""
    arguments = _arguments(clauses) or tuple(declared)
    definitions = _take_definitions(clauses, arguments)
    texts = _texts(clauses, definitions)
    ranged = [name for name in _ranged(clauses, definitions) if name not in definitions]
    words = _words(texts, [*arguments, *ranged, *definitions])
    standard = [word for word in words if is_standard(word)]
    has_folds = any(re.match("(sum|prod|mean)(_|$)", word.lower()) for word in words)
    if not arguments:
        own = [name for name in ranged if not is_standard(name)]
        # If x is used, an unknown letter is probably a constant without a value, and not a variable.
        if not standard and not has_folds:
            own += [word for word in words if _may_be_a_variable(word) and word not in definitions]
            own = [word for word in _words(texts, [*own, *definitions]) if word in own] if not ranged else own
        arguments = _in_order([*own, *standard], ranged) if own else ()
        if own and has_folds:
            raise InputError(f"a sum runs over x1, x2, …, so {own[0]} cannot be a further variable")
    for name in (each for each in arguments if each[-1] in "23" and each[:-1] in arguments):
        clauses.notes.append(f"{name} was read as a variable of its own. For a power write {name[:-1]}^{name[-1]}.")
    naming = Naming(arguments, not arguments and any(map(counts_from_zero, texts)))
    if naming.from_zero:
        clauses.notes.append("The variables were counted from 0; results count them from 1.")
    _note_lost_power(clauses, standard if not (arguments or naming.from_zero or has_folds) else [])
    naming = naming._replace(definitions=_parsed(definitions, naming))
    uses_letters = not any(len(word) > 1 for word in standard) and not _has_only_indices(texts)
    return VariableNames(naming, clauses, definitions, uses_letters and not has_folds)


def _has_only_indices(texts: list[str]) -> bool:
    """Returns whether x always has an index in brackets, as in x[1] + x[2]."""
    found = re.findall(r"(?i)\b(?:x(?: ?[\[(] ?[0-9])?|y\b|z\b)", " ".join(texts))
    return bool(found) and all(len(each) > 1 for each in found)


def _arguments(clauses: Clauses) -> tuple[str, ...]:
    """Returns the variables that a heading such as f(a, b) names. f(x) is ignored, as x may mean all the variables."""
    heads = [each.arguments for each in clauses.objectives if each.arguments and each.arguments not in (("x",), ("X",))]
    for head in heads:
        if twice := [name for name in head if head.count(name) > 1]:
            raise InputError(f"{twice[0]} is named twice among the variables ({', '.join(head)})")
    return tuple(dict.fromkeys(name.replace("_", "") if is_standard(name) else name for head in heads for name in head))


def _take_definitions(clauses: Clauses, arguments: Sequence[str]) -> dict[str, str]:
    """Removes the definitions from the comparisons, and returns them.

    An equality such as P = 6000 defines its left side, unless that name is known to be a variable.
    """
    variables, definitions, kept = {*arguments, *clauses.mentioned}, dict[str, str](), []
    calls: list[str] = []
    for each in clauses.comparisons:
        found = _DEFINED.fullmatch(each.left) if each.sign == "=" else None
        name = on_the_line(found[1]) if found else ""
        is_new = name and not (name in variables or name in definitions or is_standard(name) or is_function(name))
        if is_new and name.lower() in _COUNTS and each.right.isdigit() and _has_a_vector(clauses):
            clauses.dimensions = int(each.right)
        elif is_new and name not in _words([each.right], [name]) and not _factors_of(name, variables):
            definitions[name] = each.right
            calls += [each.left] if found and found[2] else []
        else:
            kept.append(each)

    def without_calls(text: str) -> str:
        for call in calls:
            text = re.sub(r"(?<!\w)" + " ?".join(map(re.escape, re.findall(r"\w+|\S", call))), call.split("(")[0], text)
        return text

    clauses.comparisons = [
        each._replace(left=without_calls(each.left), right=without_calls(each.right)) for each in kept
    ]
    clauses.objectives = [each._replace(text=without_calls(each.text)) for each in clauses.objectives]
    definitions = {name: without_calls(text) for name, text in definitions.items()}
    used = _words(_texts(clauses, definitions), [*definitions, *arguments, *_ranged(clauses, definitions)])
    # A name that is never used is not a definition. It may be a product, as in rh = 4.
    for name in definitions.keys() - set(used):
        clauses.comparisons.append(Comparison(name, "=", definitions.pop(name)))
    return definitions


def _factors_of(name: str, variables: Iterable[str]) -> bool:
    return len(list(tokens_of(name, list(variables)))) > 1


def _has_a_vector(clauses: Clauses) -> bool:
    return bool(re.search(r"sum|prod|mean|x_?i\b|xᵢ|^[a-z]{4}[\w-]*$", "\n".join(_texts(clauses, {})), re.M | re.I))


def _texts(clauses: Clauses, definitions: dict[str, str]) -> list[str]:
    sides = [side for each in clauses.comparisons for side in (each.left, each.right)]
    return [*(each.text for each in clauses.objectives), *sides, *definitions.values(), *clauses.mentioned]


def _ranged(clauses: Clauses, definitions: dict[str, str]) -> list[str]:
    """Returns the names that are compared with a plain number, or are given a kind such as "integer"."""
    names = [
        on_the_line(name)
        for each in clauses.comparisons
        for name, other in ((each.left, each.right), (each.right, each.left))
        if each.sign != "=" and not {word.lower() for word in _words([other], [])} - {*CONSTANTS, "sqrt"}
    ]
    others = [name for name in map(on_the_line, clauses.mentioned) if name not in names]
    names = [name for name in (*names, *others) if re.fullmatch(NAME, name)]
    names = [
        name for name in reversed(dict.fromkeys(reversed(names))) if name not in ("all", "pi") and not is_function(name)
    ]
    alone = _words(_texts(clauses, definitions), [])
    letters = [word for word in alone if len(word) == 1]
    objective = _words((each.text for each in clauses.objectives), [])
    is_a_name = (name in objective and not set(name) <= set(letters) for name in names)
    return [
        name
        for name, sure in zip(names, is_a_name, strict=True)
        if sure or not _factors_of(name, set(letters) - {name})
    ]


def _words(texts: Iterable[str], known: Sequence[str]) -> list[str]:
    """Returns the names in the texts as they were typed. A product of `known` names is split into its factors."""
    words: dict[str, None] = {}
    for text in texts:
        for found in re.finditer(rf"(?<![0-9.])[0-9.]++[eE][-+]?[0-9]+|({NAME})", text):
            word = on_the_line(found[1] or "")
            parts = [word] if word in known else [each.text for each in tokens_of(word, known)]
            words |= dict.fromkeys(parts if len(parts) > 1 else [word] if word else [])
    return list(words)


def _may_be_a_variable(word: str) -> bool:
    return (
        bool(_LOOKS_LIKE_A_VARIABLE.fullmatch(word)) and word.lower() not in (*CONSTANTS, "f") and not is_function(word)
    )


def _in_order(names: list[str], ranged: list[str]) -> tuple[str, ...]:
    """Returns the variables in order, without repeats. Spellings such as a_1 and a1 count as one name.

    Numbered names are sorted. Single letters are sorted too, unless all of them have ranges.
    """
    by_key: dict[str, str] = {}
    for name in (*ranged, *names):
        by_key.setdefault((name.lower() if is_standard(name) else name).replace("_", ""), name)
    unique = list(by_key.values())
    is_numbered = all(name[-1].isdigit() for name in unique)
    if not is_numbered and (set(unique) <= set(ranged) or max(map(len, unique)) > 1):
        return tuple(unique)
    return tuple(sorted(unique, key=lambda name: re.sub("[0-9]+", lambda digits: digits[0].zfill(6), name.lower())))


def _note_lost_power(clauses: Clauses, standard: list[str]) -> None:
    """Adds a note if x2 is used without x1, because pasting often turns x² into x2."""
    numbered = [word.lower() for word in standard if re.fullmatch("[xX][0-9]+", word)]
    powers = [word for word in numbered if word[-1] in "23456"]
    if powers and not {"x1", "x_1"} & {word.lower() for word in standard}:
        word = powers[0]
        clauses.notes.append(
            f"{word} was read as variable number {word[1:]}, although there is no x1. "
            f"For a power write {word[:-1]}^{word[-1]}."
        )


def _parsed(definitions: dict[str, str], naming: Naming) -> dict[str, list[Step]]:
    """Returns the steps of each definition. A definition may use another one that comes before or after it."""
    parsed: dict[str, list[Step]] = {}
    needs = {name: set(_words([text], [*definitions, *naming.arguments])) for name, text in definitions.items()}
    while waiting := [name for name in definitions if name not in parsed]:
        ready = [name for name in waiting if not needs[name] & set(waiting)]
        if not ready:
            raise InputError(f"the definitions of {' and '.join(waiting[:4])} need each other")
        for name in ready:
            try:
                parsed[name] = Formula.read(definitions[name], naming._replace(definitions=parsed)).steps
            except InputError as error:
                raise InputError(f"the definition of {name}: {error}") from None
    return parsed
