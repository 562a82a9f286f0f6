"""Builds the complete statement of a problem from its text. The options fill in what the text leaves out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from psocore.files.instances import axis_names
from psocore.problems.functions.formula import Formula, Naming
from psocore.problems.functions.formula.tokens import tokens_of
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.statement.clauses import Clauses, Comparison, WholeNumbers, clauses_of
from psocore.problems.functions.statement.constraints import Constraint
from psocore.problems.functions.statement.names import VariableNames, names_of
from psocore.problems.functions.statement.ranges import USUAL_REACH, filled, typed_ends
from psocore.support import limits
from psocore.support.arrays import Array, Mask
from psocore.support.errors import InputError, quoted
from psocore.support.wording import exact, listing


class Named(Protocol):
    """What a statement needs to know of an objective that is built in, or comes from a plug-in."""

    @property
    def name(self) -> str: ...
    @property
    def bounds(self) -> Sequence[tuple[float, float]]: ...
    @property
    def dimensions(self) -> int | None: ...
    @property
    def fewest_dimensions(self) -> int: ...
    @property
    def usual_dimensions(self) -> int: ...
    @property
    def variables(self) -> tuple[str, ...]: ...


class Objective(NamedTuple):
    typed: str  # in the plain spelling
    formula: Formula | None  # None for a named function
    maximise: bool
    label: str = ""  # the Z of Z = 5x + 4y


@dataclass(frozen=True, eq=False)
class Statement:
    objectives: tuple[Objective, ...]
    names: tuple[str, ...]
    ends: Array  # a row of lows and a row of highs
    assumed: Mask  # the ends that nobody gave, in the same shape
    implied: Mask  # the ends that follow from the constraints
    whole: Mask
    constraints: tuple[Constraint, ...]
    definitions: dict[str, tuple[str, Formula]]  # the typed text and the parsed formula of each definition
    naming: Naming
    has_typed_ranges: bool
    has_conditions: bool  # True if the text itself has ranges or constraints, and not only the options
    notes: tuple[str, ...]  # a note for every guess that can change the answer


def read_statement(clauses: Clauses, named: Named | None, options: FunctionOptions) -> Statement:
    """Builds the statement. If `named` is given, it is the objective. `clauses` is changed, so do not use it again."""
    return _Reading(clauses, named, options).statement()


class _Reading:
    def __init__(self, clauses: Clauses, named: Named | None, options: FunctionOptions) -> None:
        self._named, self._options, self._stated = named, options, list(clauses.objectives)
        flagged = clauses_of("\n".join(options.constraint or ()), has_objective=False) if options.constraint else None
        self._flagged = set(flagged.comparisons) - set(clauses.comparisons) if flagged else set()
        if flagged:
            clauses.comparisons += flagged.comparisons
            clauses.whole += flagged.whole
            clauses.mentioned += flagged.mentioned
            clauses.notes += flagged.notes
            clauses.dimensions = clauses.dimensions or flagged.dimensions
        if named:  # The name is not parsed as a formula. The variables may be called by their own names or x1, x2, …
            clauses.objectives = [each._replace(text="sum(x)" * (not named.dimensions)) for each in self._stated]
        typed = " ".join(side for each in clauses.comparisons for side in each[:3:2])
        own = named.variables if named else ()
        self._found: VariableNames = names_of(
            clauses, own if any(each.kind == "own" for each in tokens_of(typed, own)) else ()
        )
        self._clauses, self._naming, self._notes = clauses, self._found.naming, list(clauses.notes)

    def statement(self) -> Statement:
        objectives = self._objectives()
        formulas = [each.formula for each in objectives if each.formula]
        naming = self._naming._replace(is_vector=self._is_x_a_vector(formulas))
        read = [(each, self._constraint(each, naming)) for each in self._clauses.comparisons if each.left != "all"]
        dimensions = self._dimensions(formulas, read)
        names = self._names(dimensions)
        whole = self._whole(names, naming)
        every = [(each, one) for each, made in read for one in made.for_each(dimensions, each.indices)]
        every += self._for_all_variables(dimensions)
        limits.check(len(every), 2 * limits.DIMENSIONS + limits.CONSTRAINTS, "constraints")
        ranges, constraints = self._ranges_and_constraints(every, names, whole)
        typed, reach = typed_ends(ranges, whole, names), self._options.assumed_range or USUAL_REACH
        box = filled(typed, given := self._given(dimensions), constraints, reach)
        is_stated = any(each not in self._flagged for each in self._clauses.comparisons)
        if given is None and not is_stated and not box.needs_room and np.isinf(typed).any(axis=0).all():
            # As in earlier versions, constraints given as options do not change the usual box if they fit into it.
            ranges, constraints = [], [each for _, each in every]
            box = filled(typed_ends([], whole, names), None, [], reach)
        ends, assumed, implied, _ = box
        ends = np.where(implied & whole, [np.ceil(ends[0] - 1e-9), np.floor(ends[1] + 1e-9)], ends)
        constraints = [self._finished(each, names, whole) for each in constraints]
        limits.check(sum(bool(each.typed) for each in constraints), 2 * limits.CONSTRAINTS, "constraints")
        # A box cannot have zero width, so a fixed variable gets a range and an equality.
        for index in np.flatnonzero((ends[0] == ends[1]) & ~whole).tolist():
            pinned = Comparison(f"x{index + 1}", "=", exact(ends[0, index]))
            constraints.append(Constraint.read(pinned, Naming())._replace(typed="").named(names))
            ends[:, index] += np.array([-1, 1]) * max(1, abs(ends[0, index]))
        self._notes += [note for each in formulas for note in each.notes]
        self._notes += [note for _, each in read for note in (*each.left.notes, *each.right.notes)]
        definitions = {
            name: (text, Formula(naming.definitions[name])) for name, text in self._found.definitions.items()
        }
        self._notes += [note for text, _ in definitions.values() for note in Formula.read(text, self._naming).notes]
        notes = tuple(dict.fromkeys(self._notes))
        return Statement(
            objectives,
            names,
            ends,
            assumed,
            implied,
            whole,
            tuple(constraints),
            definitions,
            naming,
            bool(ranges),
            is_stated,
            notes,
        )

    def _objectives(self) -> tuple[Objective, ...]:
        if self._options.maximise and any(each.maximise is False for each in self._stated):
            raise InputError("the problem says minimise, but maximise is set too; leave out one of them")
        made = []
        for stated, each in zip(self._stated, self._clauses.objectives, strict=True):
            formula = None if self._named else Formula.read(each.text, self._naming)
            label = each.name.lower()
            is_a_letter = each.arguments is None and label in ("x", "y", "z") and not self._naming.arguments
            if formula and is_a_letter and any(token.text == label for token in tokens_of(each.text)):
                raise InputError(f"{each.name} stands on both sides of the equals sign")
            typed = stated.text if self._named else each.text
            made.append(Objective(typed, formula, bool(each.maximise or self._options.maximise), each.name))
        return tuple(made)

    def _is_x_a_vector(self, formulas: list[Formula]) -> bool:
        """Returns whether x stands for all the variables.

        It does if the objective has numbered variables or a sum, and neither y nor z is used.
        """
        objectives = " ".join(each.text for each in self._clauses.objectives)
        conditions = [*(side for each in self._clauses.comparisons for side in each[:3:2]), *self._clauses.mentioned]
        words = {token.text for token in tokens_of(" ".join([objectives, *conditions]))}
        if words & {"y", "z"}:
            return False
        if named := self._named:
            return (self._options.dim or self._clauses.dimensions or named.dimensions or named.usual_dimensions) > 2
        has_lone_x = re.search(r"\bx\b(?! ?[\[(][0-9])", " ".join(token.text for token in tokens_of(objectives)))
        return any(each.folds for each in formulas) or (not has_lone_x and max(f.dimensions for f in formulas) > 1)

    def _constraint(self, comparison: Comparison, naming: Naming) -> Constraint:
        """Parses a constraint. x_i stands for each variable in turn, even if a plain x does not."""
        words = " ".join(token.text for token in tokens_of(f"{comparison.left} {comparison.right}"))
        has_elements = re.search(r"\bx_?i\b|\bx_? [\[({] i\b", words)
        return Constraint.read(comparison, naming._replace(is_vector=naming.is_vector or bool(has_elements)))

    def _dimensions(self, formulas: list[Formula], read: list[tuple[Comparison, Constraint]]) -> int:
        named, stated, options = self._named, self._clauses.dimensions, self._options
        if stated and options.dim and stated != options.dim:
            raise InputError(f"the problem has {stated} variables, but dim is {options.dim}")
        options = options.changed(dim=stated) if stated else options
        listed = [each.indices for each in self._clauses.comparisons] + [each.indices for each in self._clauses.whole]
        indices = [index for each in listed for index in each or ()]
        fewest = max([len(self._naming.arguments), 1, *indices, *(each.dimensions for _, each in read)])
        if named is None:
            fewest = max(fewest, *(each.dimensions for each in formulas))
            folds = [fold for each in formulas for fold in each.folds]
            usual = 2 if any(fold.last is None for fold in folds) else 1
            return options.dimensions_of(listing(each.text for each in self._stated), None, fewest, usual)
        fewest = max(fewest, named.fewest_dimensions)
        dimensions = options.dimensions_of(named.name, named.dimensions, fewest, named.usual_dimensions)
        if fewest > dimensions:
            raise InputError(f"a constraint names variable {fewest}, but {named.name} has {dimensions}")
        return dimensions

    def _names(self, dimensions: int) -> tuple[str, ...]:
        if self._named and len(self._naming.arguments) <= len(self._named.variables):
            return self._named.variables or axis_names(dimensions)
        if self._named:
            raise InputError(f"{self._named.name} has no variable {listing(self._naming.arguments)}; use x1, x2, …")
        own = self._naming.arguments or tuple("xyz" if self._found.uses_letters and dimensions <= 3 else "")
        return (*own, *(f"x{index + 1}" for index in range(len(own), dimensions)))[:dimensions]

    def _whole(self, names: tuple[str, ...], naming: Naming) -> Mask:
        """Returns which variables are whole numbers.

        In the `integer` option, x means the first variable, as it always has.
        """
        whole = np.zeros(len(names), bool)
        flagged = [(WholeNumbers(name), self._naming) for name in self._options.integer or ()]
        for (subject, indices), its_naming in [*flagged, *((each, naming) for each in self._clauses.whole)]:
            places: Sequence[Any]
            try:
                formula = Formula.read(subject, its_naming._replace(is_vector=its_naming.is_vector or "i" in subject))
                places = range(len(names)) if formula.offsets == [0] else [formula.lone_variable]
            except InputError:
                places = range(len(names)) if subject == "all" else [names.index(subject) if subject in names else None]
            if any(place is None or place >= len(names) for place in places):
                raise InputError(f"integer names {quoted(subject)}, which is none of the variables ({listing(names)})")
            whole[[index - 1 for index in indices] if indices and len(places) > 1 else list(places)] = True
        return whole

    def _for_all_variables(self, dimensions: int) -> list[tuple[Comparison, Constraint]]:
        """Returns one constraint for each variable from clauses such as "all non-negative"."""
        found = [each for each in self._clauses.comparisons if each.left == "all"]
        if any(each.sign == "=" for each in found):
            raise InputError("all cannot be equal to something; write x_i for every variable")
        as_elements = [each._replace(left="x_i") for each in found]
        read = [(each, Constraint.read(each, Naming(is_vector=True))) for each in as_elements]
        return [(each, one) for each, made in read for one in made.for_each(dimensions, None)]

    def _given(self, dimensions: int) -> Array | None:
        if self._options.bounds or self._named:
            return np.array(self._options.box(self._named.bounds if self._named else (), dimensions))
        return None

    def _ranges_and_constraints(
        self, every: list[tuple[Comparison, Constraint]], names: tuple[str, ...], whole: Mask
    ) -> tuple[list[tuple[int, str, float]], list[Constraint]]:
        """Separates the ranges of single variables from the other constraints.

        A range that is given as an option stays a constraint if the bounds are given too, or if it lies within the
        function's own bounds.
        """
        ranges, constraints = [], []
        given = self._given(len(names))
        for comparison, constraint in every:
            found = constraint.as_range()
            if found is None or constraint.is_equality:
                constraints.append(constraint)
                continue
            index, _, value = found
            if given is not None and comparison in self._flagged:
                is_within = given[0, index] <= value <= given[1, index]
                if self._options.bounds and not is_within:
                    self._notes.append(f"{constraint.named(names).text} reaches beyond the bounds, which still apply.")
                if self._options.bounds or is_within:
                    constraints.append(constraint)
                    continue
            ranges.append(found)
            self._note_if_strict(constraint, whole[index])
        return ranges, constraints

    def _note_if_strict(self, constraint: Constraint, is_whole: bool) -> None:
        if constraint.is_strict and not is_whole:
            self._notes.append("< and > were read as ≤ and ≥: a point on the border is feasible.")

    def _finished(self, constraint: Constraint, names: tuple[str, ...], whole: Mask) -> Constraint:
        variables = [*constraint.left.variables(len(names)), *constraint.right.variables(len(names))]
        self._note_if_strict(constraint, bool(whole[variables].all()))
        is_whole = bool(whole[variables].all()) and (constraint.is_strict or self._options.equality_tolerance is None)
        sign = constraint.sign if is_whole else {"<": "≤", ">": "≥"}.get(constraint.sign, constraint.sign)
        return constraint._replace(is_whole=is_whole, sign=sign).named(names)
