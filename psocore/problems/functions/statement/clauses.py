"""Sorts the pieces of a statement into objectives, comparisons and the kinds of its variables."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from psocore.problems.functions.formula.spelling import plain
from psocore.problems.functions.formula.tokens import NAME, is_function, is_standard, on_the_line
from psocore.problems.functions.statement.pieces import SIGNS, Piece, is_subject, outside_brackets, pieces_of
from psocore.support import lazy, limits
from psocore.support.errors import InputError, quoted

_AIM = lazy.pattern(
    r"(?i)(?:find )?(?:the )?(min|max)(?:imi[sz]e|imum(?: value)?(?: of)?|\.)?(?![\w²³^])"
    r"(?: the)?(?: (?:objective )?function)? ?:? ?"
)
_HEAD = lazy.pattern(rf"(?P<name>{NAME}) ?(?:\((?P<arguments>(?: ?(?:{NAME}|…) ?,?)*)\))? ?= ?")
_KIND_WORDS = r"integers?|integral|ints?|whole(?: numbers?)?|binary|bin|real(?: numbers?)?|free|unrestricted|continuous"
_SIGN_WORDS = r"non-?negative|positive"
_KIND = lazy.pattern(
    rf"(?i)(?P<before>.*?) ?(?:\b(?:(?:is|be|must be)(?: an?)?|are|all|both) )*"
    rf"\b(?P<kind>(?:(?:{_SIGN_WORDS}) )?(?:{_KIND_WORDS})"
    rf"|{_SIGN_WORDS})\b(?: variables?| in sign)? ?:? ?(?P<behind>\S*)"
)
_MULTIPLES = lazy.pattern(
    r"(?P<before>\w*) ?(?:\b(?:is|are|must|be|an?|all|both|integer|whole) )*\bmultiples? of (?P<step>[0-9.]*[1-9]0*)"
)
_MEMBER = lazy.pattern(
    r"(?P<subject>.+?) in (?:(?P<opening>[\[(])(?P<ends>.*)(?P<closing>[\])])|\{(?P<values>.*)\}|(?P<set>[RZN])"
    r"(?P<positive>(?:_|\^)?\{?\+\}?)?) ?(?:\^ ?\{?(?P<count>[0-9]+|[nd])\}?|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹]+))?"
)
_INDICES = lazy.pattern(r"[ijk](?: ?= ?| in )[{\[]?([-0-9nd…,. ]+?)[}\]]?|[ijk]|1 ?≤ ?[ijk] ?≤ ?([0-9]+|[nd])")


class TypedObjective(NamedTuple):
    text: str
    maximise: bool | None = None  # None if the text does not say
    name: str = ""  # the Z of Z = 5x + 4y
    arguments: tuple[str, ...] | None = None  # the a and b of f(a, b) =


class Comparison(NamedTuple):
    left: str
    sign: str
    right: str
    # These are the values of i, from 1, for which it holds. None means all of them.
    indices: tuple[int, ...] | None = None


class WholeNumbers(NamedTuple):
    subject: str  # a variable, or "all"
    indices: tuple[int, ...] | None = None


@dataclass
class Clauses:
    objectives: list[TypedObjective] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    whole: list[WholeNumbers] = field(default_factory=list)
    # These variables are named in a clause about their kind, such as "x integer".
    mentioned: list[str] = field(default_factory=list)
    dimensions: int | None = None
    notes: list[str] = field(default_factory=list)


def clauses_of(text: str, has_objective: bool = True) -> Clauses:
    limits.check(len(text), limits.STATEMENT_CHARACTERS, "characters in the problem")
    spelled, reader = plain(text), _Reader()
    reader.clauses.notes += spelled.notes
    pieces = pieces_of(spelled.text, reader.clauses.notes)
    reader.read_conditions(reader.take_objectives(pieces) if has_objective else pieces)
    return reader.clauses


def clauses_of_source(source: str, name: str | None) -> Clauses:
    """Returns the clauses of a source. A source that equals `name` is not parsed, since a plug-in may use any name."""
    return Clauses([TypedObjective(source)]) if source == name else clauses_of(source)


def sides_of(text: str) -> list[str]:
    """Returns the sides of a chain such as 0 ≤ x ≤ 1, with the signs between them."""
    places = [found.start() for found in re.finditer(f"[{SIGNS}]", outside_brackets(text))]
    cuts = [0, *(place + step for place in places for step in (0, 1)), len(text)]
    return [text[start:end].strip() for start, end in pairwise(cuts)]


def _aim_of(text: str) -> re.Match[str] | None:
    """Matches a word such as "minimise" or "max" at the start. It does not match a function call such as min(x, y)."""
    if (found := _AIM.match(text)) is None:
        return None
    rest = text[found.end() :]
    inner = re.match(r"[(\[{]_*", outside_brackets(rest))
    return None if inner and len(found[0].strip()) != 8 and "," in outside_brackets(rest[1 : inner.end()]) else found


def _names_in(text: str) -> list[str]:
    """Returns all the names in a list such as x1, …, x4."""
    names: list[str] = []
    parts = [on_the_line(part) for part in re.split(r"[, ]+", text.replace("…", ",…,")) if part]
    for before, part, behind in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
        first, last = (re.fullmatch(r"(\D+)([0-9]{1,4})", each) for each in (before, behind))
        if part != "…":
            names.append(part)
        elif first and last and first[1] == last[1]:
            names += [f"{first[1]}{number}" for number in range(int(first[2]) + 1, int(last[2]))]
        elif first and re.fullmatch(r"x_?[nd]", behind):
            return ["x"]
        else:
            raise InputError(f"cannot tell which names the dots in {quoted(text)} stand for")
    return names


class _Reader:
    def __init__(self) -> None:
        self.clauses = Clauses()
        self._subjects: list[str] = []  # These are the variables of the last clause, to which "and integer" refers.
        # These are the counts of comparisons and of whole numbers at the start of the line, or after the last "i = 1,
        # 2".
        self._line_starts = 0, 0

    def take_objectives(self, pieces: list[Piece]) -> list[Piece]:
        """Stores the objectives in `clauses`, and returns the pieces that are not objectives."""
        found, rest, is_open = self.clauses.objectives, list[Piece](), False
        has_aim = any(_aim_of(piece.text) for piece in pieces)
        for index, piece in enumerate(pieces):
            aim = _aim_of(piece.text)
            objective = _objective(piece.text[aim.end() :] if aim else piece.text)
            others = " ".join(each.text for each in pieces if each is not piece)
            is_open = is_open and piece.after != "keyword" and self._is_a_further_objective(objective, piece, others)
            if aim or is_open or not (index or has_aim):
                if objective is None:
                    raise InputError(
                        f"{quoted(piece.text)} is a comparison. Begin with what to minimise or maximise, "
                        'and put "subject to" before the constraints'
                    )
                maximise = aim[1].lower() == "max" if aim else found[-1].maximise if found else None
                found.append(objective._replace(maximise=maximise))
                is_open = True
            else:
                rest.append(piece)
        if len(found) > 2:
            raise InputError(f"there may be one formula or two, not {len(found)}")
        found += [] if found else [TypedObjective("")]
        return rest

    def _is_a_further_objective(self, objective: TypedObjective | None, piece: Piece, others: str) -> bool:
        if objective is None or _KIND.fullmatch(piece.text) or _MEMBER.fullmatch(piece.text):
            return False
        if not objective.name:
            return piece.after == "line" and not _begins_a_list(piece.text, others)
        is_used = re.search(rf"(?<![A-Za-z_]){re.escape(objective.name)}(?![0-9_])(?!\([\w, ]*\) ?=)", others)
        return bool(re.search(NAME, objective.text)) and not is_used and not is_standard(objective.name)

    def read_conditions(self, pieces: list[Piece]) -> None:
        lines: list[list[str]] = []
        for piece in pieces:
            if piece.after != "comma" or not lines:
                lines.append([])
            lines[-1].append(piece.text)
        for line in lines:
            is_about_indices = _INDICES.fullmatch(", ".join(line))
            self._line_starts = self._line_starts if is_about_indices else self._counts()
            while line:
                line = line[self._read_clause(line) :]

    def _counts(self) -> tuple[int, int]:
        return len(self.clauses.comparisons), len(self.clauses.whole)

    def _read_clause(self, parts: list[str]) -> int:
        """Reads one clause from the start of a line's parts, and returns how many it took."""
        for count in range(min(len(parts), 30), 0, -1):
            if found := _INDICES.fullmatch(", ".join(parts[:count])):
                self._read_indices(found[1] or f"1…{found[2] or 'n'}")
                return count
        listed = _count_subjects(parts)
        if listed == len(parts):
            raise InputError(_no_comparison(parts[0]))
        text, kind = parts[listed], _KIND.fullmatch(parts[listed])
        if multiples := _MULTIPLES.fullmatch(text):
            self._read_multiples(_names_in(",".join([*parts[:listed], multiples["before"]])), multiples["step"])
            return listed + 1
        if kind and kind["behind"] and not kind["before"]:  # integer x, y
            behind = _count_subjects(parts[1:])
            self._read_kind(_names_in(",".join([kind["behind"], *parts[1 : 1 + behind]])), kind["kind"].lower())
            return 1 + behind
        if kind and not kind["behind"]:
            if kind["before"] and not is_subject(kind["before"]):  # x >= 0 integer
                self._read_clause([*parts[:listed], kind["before"]])
                subjects = self._subjects
            elif kind["before"] or listed:
                subjects = _names_in(",".join([*parts[:listed], kind["before"]]))
            else:
                subjects = ["all"] if re.match("(?i)all|both", text) else self._subjects or ["all"]
            self._read_kind(subjects, kind["kind"].lower())
            return listed + 1
        if member := _MEMBER.fullmatch(text):
            self._read_membership(_names_in(",".join([*parts[:listed], member["subject"].strip("()")])), member)
            return listed + 1
        return self._read_comparisons(parts, listed)

    def _read_comparisons(self, parts: list[str], listed: int) -> int:
        """Reads a chain of comparisons, and returns how many parts it used.

        A list of variables may come first, last, or in the middle, as in 0 <= x, y <= 10.
        """
        text = parts[listed]
        if numbered := re.fullmatch(rf"(.*[{SIGNS}] ?-?[0-9.]+) \([0-9]{{1,2}}\)", text):
            self.clauses.notes.append(f"The {text.split()[-1]} after {numbered[1]} was read as its label.")
            text = numbered[1]
        sides, taken, place = sides_of(text), listed + 1, 0
        if len(sides) == 1 or (listed and not is_subject(sides[0])):
            raise InputError(_no_comparison(parts[0]))
        if "≠" in sides:
            raise InputError(f"{quoted(text)}: compare two sides with >=, <= or ==, as in x + y >= 1")
        subjects = [*parts[:listed], sides[0]]
        if not listed and len(sides) == 3 and is_subject(sides[2]) and not re.search(NAME, sides[0]):
            place, more = 2, _count_subjects(parts[1:])
            subjects, last = [sides[2], *parts[1 : 1 + more]], sides_of("".join(parts[1 + more : 2 + more]))
            closes = len(last) == 3 and is_subject(last[0]) and last[0] != sides[2] and not re.search(NAME, last[2])
            if closes and any({sides[1], last[1]} <= set(each) for each in ("<≤", ">≥")):
                subjects, sides, more = [*subjects, last[0]], [*sides, *last[1:]], more + 1
                if more == 1:
                    self.clauses.notes.append(f"{text}, {parts[1]} was read as one range for both variables.")
            elif last != [""]:
                subjects, more = subjects[:1], 0
            taken += more
        subjects = _names_in(",".join(subjects)) if len(subjects) > 1 else subjects
        if len(sides) > 7 or (len(sides) == 7 and "=" not in sides):
            raise InputError(f"{quoted(text)}: separate the constraints with commas or semicolons")
        for subject in subjects:
            self._add_chain([*sides[:place], subject, *sides[place + 1 :]])
        self._subjects = subjects if len(subjects) > 1 else [side for side in sides[::2] if is_subject(side)]
        return taken

    def _add_chain(self, sides: list[str]) -> None:
        """Adds each comparison of a chain. In g(x) = x + y >= 3, the g(x) is only a label and is dropped."""
        head = _HEAD.fullmatch(f"{sides[0]} {sides[1]}")
        if head and len(sides) > 3 and head["arguments"] is not None and _is_a_label(head):
            sides = sides[2:]
        elif head and len(sides) > 3 and _is_a_label(head):  # In g = x + y >= 3, g is defined and then compared.
            self.clauses.comparisons.append(Comparison(sides[0], "=", sides[2]))
            sides = [sides[0], *sides[3:]]
        for left, sign, right in zip(sides[:-1:2], sides[1::2], sides[2::2], strict=True):
            if not any(re.fullmatch(r"(?i)[-+]? ?inf(inity)?", side) for side in (left, right)):
                self.clauses.comparisons.append(Comparison(left, sign, right))

    def _read_kind(self, subjects: list[str], kind: str) -> None:
        subjects = ["all" if re.fullmatch("(?i)all|both|variables", each) else each for each in subjects]
        self._subjects = subjects
        self.clauses.mentioned += [each for each in subjects if each != "all"]
        for subject in subjects:
            if re.search("int|whole|bin", kind) and "continuous" not in kind:
                self.clauses.whole.append(WholeNumbers(subject))
            if re.search("negative|positive|bin", kind):
                self._add_chain([subject, ">" if "positive" in kind else "≥", "0"])
            if "bin" in kind:
                self._add_chain([subject, "≤", "1"])

    def _read_multiples(self, subjects: list[str], step: str) -> None:
        """Makes each variable a multiple of `step`.

        For a variable T, the swarm searches a whole n_T, and T = step·n_T.
        """
        if not subjects or not all(re.fullmatch(NAME, each) and not is_standard(each) for each in subjects):
            raise InputError(f"for multiples of {step}, give the variable a name of its own, such as T or width")
        counts = {name: f"n_{name.replace('_', '')}" for name in subjects}
        self.clauses.comparisons += [Comparison(name, "=", f"{step}*{count}") for name, count in counts.items()]
        self._read_kind(list(counts.values()), "whole")
        self.clauses.objectives = [
            each._replace(arguments=each.arguments and tuple(counts.get(name, name) for name in each.arguments))
            for each in self.clauses.objectives
        ]

    def _read_membership(self, subjects: list[str], found: re.Match[str]) -> None:
        if (count := found["count"] or on_the_line(found["raised"] or "")).isdigit() and subjects == ["x"]:
            self.clauses.dimensions = int(count)
        if found["set"]:
            is_positive = found["positive"] or found["set"] == "N"
            self._read_kind(subjects, "nonnegative " * bool(is_positive) + ("real" if found["set"] == "R" else "whole"))
            return
        if found["ends"] is None:
            values = _numbers_in(found["values"])
            if not values or values != list(range(values[0], values[-1] + 1)):
                raise InputError(f"{quoted(found[0])}: a set must hold whole numbers without gaps, such as {{1, …, 9}}")
            self._read_kind(subjects, "whole")
            ends, signs = [str(values[0]), str(values[-1])], "≤≤"
        else:
            commas = [each.start() for each in re.finditer("[,;]", outside_brackets(found["ends"]))]
            if len(commas) != 1:
                raise InputError(f"{quoted(found[0])}: a range has two ends, as in x in [0, 5]")
            ends = [found["ends"][: commas[0]].strip(), found["ends"][commas[0] + 1 :].strip()]
            signs = ("≤" if found["opening"] == "[" else "<") + ("≤" if found["closing"] == "]" else "<")
        self._subjects = subjects
        for subject in subjects:
            self._add_chain([ends[0], signs[0], subject, signs[1], ends[1]])

    def _read_indices(self, text: str) -> None:
        """Applies indices such as i = 1, …, 4 to the earlier clauses of the line.

        Indices up to n mean all variables.
        """
        if not re.search("[nd]", text):
            if not (indices := tuple(_numbers_in(text))) or min(indices) < 1:
                raise InputError(f"i = {text}: count from 1, as in i = 1, …, 4")
            clauses, (first, first_whole) = self.clauses, self._line_starts
            clauses.comparisons[first:] = [each._replace(indices=indices) for each in clauses.comparisons[first:]]
            clauses.whole[first_whole:] = [each._replace(indices=indices) for each in clauses.whole[first_whole:]]
        elif not re.fullmatch(r"1[, 2]*(…|\.\.)[, ]*[nd]( ?- ?1)?", text):
            raise InputError(f"i = {text}: give the last i as a number")
        self._line_starts = self._counts()


def _objective(text: str) -> TypedObjective | None:
    """Returns the text as an objective, or None if it is a comparison."""
    name, arguments = "", None
    if (head := _HEAD.match(text)) and (head["arguments"] is None or _is_a_label(head)):
        name, text = head["name"], text[head.end() :]
        arguments = None if head["arguments"] is None else tuple(_names_in(head["arguments"]))
    return TypedObjective(text, None, name, arguments) if len(sides_of(text)) == 1 else None


def _is_a_label(head: re.Match[str]) -> bool:
    return not is_function(head["name"]) and head["name"].lower() != "x"


def _begins_a_list(text: str, others: str) -> bool:
    """Returns whether the text begins a list of variables, like the x of x, y >= 0, and is not a second objective."""
    return is_subject(text) and bool(re.search(rf"[{SIGNS}]|\b(in|{_KIND_WORDS})\b", others))


def _count_subjects(parts: list[str]) -> int:
    is_listed = [(is_subject(part) and not _KIND.fullmatch(part)) or "…" in part[:1] + part[-1:] for part in parts]
    return [*is_listed, False].index(False)


def _numbers_in(text: str) -> list[int]:
    """Returns all the whole numbers in a list such as 1, …, 4, or an empty list if the text holds anything else."""
    numbers: list[int] = []
    words = re.split(r"[, ]+", re.sub(r"…|\.\.", " … ", text).strip(", "))
    for before, word in pairwise(["", *words]):
        if word != "…" and not re.fullmatch(r"-?[0-9]{1,6}", word):
            return []
        if before == "…" and numbers and word != "…":
            numbers += range(numbers[-1] + 1, int(word))
        numbers += [] if word == "…" else [int(word)]
    return [] if words[-1] == "…" else numbers


def _no_comparison(text: str) -> str:
    hint = "write decimals with a point, and " if re.match("[0-9]", text) else ""
    return f"cannot use {quoted(text)}: {hint}compare two sides with >=, <= or ==, as in x + y >= 1"
