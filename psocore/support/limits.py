"""The sizes beyond which input is refused, before any memory is spent on it."""

from psocore.support.errors import InputError

CITIES = 100_000
MATRIX_CITIES = 5_000  # an explicit distance matrix is held whole
ANT_CITIES = 2_000  # The pheromone is also held as a whole matrix.
POINTS = 1_000_000
DIMENSIONS = 1_000
TABLE_CELLS = 20_000_000
CLUSTERS = 1_000
POPULATION = 100_000
SWARM_NUMBERS = 2_000_000  # population times dimensions
EXPERIMENT_RUNS = 200_000
TOUCHES = 20_000  # in one run
BUMPS = 2_000  # This limits the pits and hills in one landscape, and also the forbidden spots.
CONSTRAINTS = 100  # This limits the constraints that a user types.
STATEMENT_CHARACTERS = 20_000
LESSON_STEPS = 50
ITEMS = 10_000  # of a knapsack
GIVEN_NUMBERS = 100_000  # in x0, v0, p0, r1 or r2
GIVEN_EPOCHS = 1_000  # for which r1 or r2 are given
PICTURE_SHAPES = 200  # that a plug-in draws for one answer
PICTURE_POINTS = 20_000  # in all of those together
FILE_BYTES = 256_000_000
MAGNITUDE = 1e100  # squares of coordinates, and their sums, must stay finite


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"too many {what}: {count:,} is over the limit of {limit:,}")
