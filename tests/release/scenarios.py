"""Scenarios as a person writes them: terse, and relying on the defaults.

The lists of names are spelled out, not asked of the program, so that none can drop out unnoticed.
"""

from functools import partial

FUNCTIONS = [
    "rastrigin", "goldstein", "rosenbrock", "branin", "himmelblau", "sixhump", "ackley", "dropwave",
    "griewank", "eggholder", "levy", "schwefel", "sphere", "levy3", "levy5", "quadratic",
]  # fmt: skip
BOX_METHODS = ["pso", "niching", "hybrid-islands", "breeding", "de", "chaotic-de", "soma", "random"]
RULES = ["inertia", "falling", "constriction", "spso2011"]
PRESETS = ["classic", "original-1995", "falling-inertia", "constriction", "spso2011"]
TOPOLOGIES = ["ring", "global", "von-neumann", "wheel", "random", "nearest", "islands", "species"]
WALLS = [
    "invisible", "invisible-reflecting", "invisible-damping",
    "absorbing", "reflecting", "damping", "half-reflecting", "clamp", "random",
]  # fmt: skip
MUTANTS = ["rand/1", "best/1", "rand-to-best/1", "best/2", "rand/2"]
STRATEGIES = ["all-to-one", "all-to-one-rand", "all-to-all", "all-to-all-adaptive", "clusters"]
PLANE_METRICS = ["EUC_2D", "MAN_2D", "MAX_2D", "CEIL_2D", "ATT", "GEO", "EXACT"]
SPACE_METRICS = ["EUC_3D", "MAN_3D", "MAX_3D"]

# Boxes in which the series settles. Where it stays chaotic, rounding decides its cost.
CALM_FEEDBACK = {
    "logistic-1": [[-0.669, -0.667], [0.347, 0.349], [0.654, 0.656]],
    "logistic-2": [[0.845, 0.847], [0.381, 0.383], [0.968, 0.97]],
    "henon-1": [[-0.881, -0.879], [0.473, 0.475], [0.923, 0.925]],
    "henon-4": [[-0.616, -0.614], [0.174, 0.176], [0.513, 0.515]],
}
# For these orbits, single points.
HOLDING_FEEDBACK = {
    "logistic-4": [-0.592, 0.247, 0.682],
    "henon-2": [-1.876, 0.211, 0.85],
}

SCENARIOS = {}


def add_in_format(version, problem, epoch=8, *, changes=(), touches=(), versus=None, plugin=None, **settings):
    """A scenario is named by all that it sets."""
    scenario = {"format": version, "epoch": epoch, "problem": problem, "settings": {"seed": 3} | settings}
    scenario |= {"changes": list(changes)} if changes else {}
    scenario |= {"touches": list(touches)} if touches else {}
    scenario |= {"versus": versus} if versus else {}
    scenario |= {"plugins": [f"plugins/{plugin}.py"]} if plugin else {}
    options = {key: value for key, value in problem.items() if key not in ("source", "instance")}
    words = [problem.get("source") or problem["instance"]["name"], options.pop("kind")]
    words += [f"{key}={value}" for key, value in (options | settings).items()]
    words += ["changing " + ",".join(key for key in change if key != "epoch") for change in changes]
    words += [f"{touch['do']} at {touch['epoch']}" for touch in touches]
    name = " ".join(([f"format {version}:"] if version > 1 else []) + words + (["versus"] if versus else []))
    assert name not in SCENARIOS, name
    SCENARIOS[name] = scenario


def function(source, **options):
    return {"kind": "fun", "source": source, **options}


def tour(source, **options):
    return {"kind": "tsp", "source": source, **options}


def clusters(source, **options):
    return {"kind": "cluster", "source": source, **options}


def knapsack(source):
    return {"kind": "knapsack", "source": source}


def touch(epoch, do, **fields):
    return {"epoch": epoch, "do": do, **fields}


def embedded(kind, name, **instance):
    return {"kind": kind, "instance": {"name": name, **instance}}


RUGGED = function("rastrigin", dim=3)
PEAKS = function("himmelblau")
BOWL = function("sphere")
TOWNS = tour("towns.tsp")
TABLE = clusters("table.csv")
CROWDED = clusters("table.csv", clusters=7)  # with fewer centres, k-means steps soon make particles tie

# RELEASE 1.0
add = partial(add_in_format, 1)

# Functions and formulas
for name in FUNCTIONS:
    add(function(name), 4)
for name, bounds in CALM_FEEDBACK.items():
    add(function(name, bounds=bounds), 2, population=6)
for name, point in HOLDING_FEEDBACK.items():
    add(function(name, bounds=[[value, round(value + 1e-6, 6)] for value in point]), 1, population=1)
add(function("ackley", dim=4, shift=3.5, bounds=[-10, 12]))
add(function("branin", bounds=[[0, 5], [1, 9]]))
add(function("schwefel", bounds=[-600, 600]))
add(function("sixhump", maximise=True))
add(function("x^2 + 3*sin(y)"))
add(function("2x1 - (x2+1)(x3-1) + 1/2x4 % 3", bounds=[-2, 3], maximise=True))
add(function("sqrt(x) + log(y) * cos(pi*z) + hypot(x, e) - max(y, tau)", dim=4))
for method in ("auto", "de", "niching"):
    add(function("rastrigin", dim=30), 4, method=method)
add(function("griewank", dim=21), 4, rule="constriction")

# The plain swarm
for rule in RULES:
    add(RUGGED, rule=rule)
for preset in PRESETS:
    add(RUGGED, preset=preset)
for topology in TOPOLOGIES:
    add(RUGGED, topology=topology)
for wall in WALLS:
    add(RUGGED, wall=wall, w=0.9)
add(RUGGED, w=0.6, c1=1.1, c2=1.7, population=7, neighbours=1, start_speed=0.3)
add(RUGGED, rule="falling", w_end=0.1, max_epochs=8)
add(RUGGED, speed_limit=0.1)
add(RUGGED, speed_limit=0.1, redraw_speed=True)
add(RUGGED, topology="nearest", neighbours=2)
add(RUGGED, topology="islands", islands=3, migration=True, radius=0.3)
add(PEAKS, topology="species", radius=0.3, population=25)
add(RUGGED, preset="original-1995", speed_limit="off", w=0.5)

# Its relatives and rivals
for method in BOX_METHODS:
    add(RUGGED, method=method)
    add(TABLE, 2, method=method)
for mutant in MUTANTS:
    for crossover in ("bin", "exp"):
        add(RUGGED, 5, method="de", variant=f"{mutant}/{crossover}")
for strategy in STRATEGIES:
    add(RUGGED, 2, method="soma", strategy=strategy, population=8)
add(RUGGED, method="de", variant="rand-to-best/1/exp", f=0.5, cr=0.4, greed=0.3, population=9)
add(RUGGED, method="chaotic-de", variant="best/2/exp")
add(RUGGED, 3, method="soma", path_length=2.0, path_step=0.3, prt=0.6, mask_per_jump=False)
add(PEAKS, 14, method="niching", radius=0.3, population=16)
add(PEAKS, method="hybrid-islands", island_epochs=4, islands=3, migration=True)
add(function("eggholder"), 53, method="hybrid-islands")  # just past the change of phase
add(RUGGED, method="breeding", breeding_share=0.45)

# Tours
for method in ("auto", "swap", "memetic", "two-opt", "random"):
    add(TOWNS, 4, method=method)
for topology in TOPOLOGIES[1:]:
    add(TOWNS, 4, method="swap", topology=topology)
for sample in ("cities11", "circle24", "cities50"):
    add(tour(sample), 3)
add(tour("cities50"), 3, w=2.5, c1=1.0, c2=3.0, population=4, topology="global")
add(tour("islands150"), 2)
add(TOWNS, w=0.5, c1=1.5, c2=2.5, population=9)
add(tour("table.csv", columns=["length", "width"]), 3)

# Clusters
for problem in (clusters("three"), clusters("table.csv", clusters=1), clusters("table.csv", clusters=5)):
    add(problem, 4)
add(clusters("table.csv", clusters=6), 1, population=5)
add(clusters("table.csv", clusters=12), 0, method="pso", population=2, max_epochs=0)  # leaves clusters empty
add(clusters("table.csv", objective="sse"))
add(clusters("table.csv", w1=0.5, w2=0.7, w3=1.0))
add(clusters("table.csv", standardise=True))
add(clusters("table.csv", columns=[4, "length"], clusters=2))
add(CROWDED, 2, method="hybrid", population=5, relocation=0.9, kmeans_steps=1)
add(CROWDED, 2, method="kmeans")

# Instances written into the file
PLACES = [(12.3, 40.1, 7), (55.2, 3.4, 61), (31.5, 77.2, 20), (70.4, 52.3, 45), (4.1, 9.5, 88), (44.4, 31.1, 3)]
PLACES += [(62.1, 85.5, 72), (23.2, 18.3, 39), (8.5, 66.4, 54), (77.3, 21.2, 15), (38.1, 58.5, 96)]
PLANE, SPACE = ("".join(" ".join(map(str, place[:axes])) + "\n" for place in PLACES) for axes in (2, 3))
ROADS = "".join(" ".join(str((a != b) * (1 + a * b * 7 % 23 + a + b)) for b in range(9)) + "\n" for a in range(9))
for metric in PLANE_METRICS + SPACE_METRICS:
    add(embedded("tsp", metric, metric=metric, points=SPACE if metric in SPACE_METRICS else PLANE), 2, population=8)
add(embedded("tsp", "roads", metric="EXPLICIT", distances=ROADS), 3)
add(embedded("cluster", "bare", points=PLANE), 4)
add(embedded("cluster", "labelled", points=SPACE, features=["a", "b", "c"], labels=list("uvuvuuvuvuv")), 4)

# Defaults that methods, rules, topologies, presets and problems bring, where they meet
for rule in RULES[1:]:
    for method in ("niching", "hybrid-islands", "breeding"):
        add(PEAKS, 6, method=method, rule=rule)
    add(CROWDED, 1, method="hybrid", rule=rule)
    add(RUGGED, rule=rule, topology="species")
for topology in ("nearest", "species"):
    for method in ("niching", "hybrid-islands", "breeding"):
        add(PEAKS, 6, method=method, topology=topology)
    add(CROWDED, 1, method="hybrid", topology=topology)
    add(tour("cities50"), 2, method="memetic", topology=topology)
for method in ("niching", "hybrid-islands", "de", "soma"):
    add(PEAKS, 3, method=method, preset="spso2011")
add(PEAKS, 6, method="niching", preset="classic")
add(PEAKS, 6, method="hybrid-islands", rule="spso2011", topology="species")
add(RUGGED, preset="classic", topology="nearest")
add(RUGGED, preset="classic", topology="species")
add(RUGGED, preset="constriction", rule="falling")
add(RUGGED, preset="spso2011", rule="inertia")
add(TABLE, 4, rule="spso2011")
add(TABLE, 4, preset="classic")
add(TOWNS, 4, preset="constriction")

# Settings that the method does not use, and changes of them
add(RUGGED, f=0.3, strategy="clusters", island_epochs=2, relocation=0.1, w_end=0.1, redraw_speed=True, islands=2)
add(RUGGED, rule="constriction", w=3.0)
add(RUGGED, method="de", rule="spso2011", topology="species", wall="clamp", w=0.9, greed=0.1)
add(RUGGED, 2, method="soma", rule="constriction", c1=1.0, topology="nearest")
add(RUGGED, method="random", topology="species", speed_limit=0.1)
add(TOWNS, 4, rule="spso2011", wall="absorbing", start_speed=0.5)
add(TOWNS, 4, method="two-opt", population=30, w=2.0)
add(TABLE, 2, method="kmeans", population=30, rule="falling")
add(RUGGED, changes=[{"epoch": 3, "f": 0.2, "prt": 0.9, "kmeans_steps": 5}])
add(RUGGED, method="de", changes=[{"epoch": 3, "w": 0.9, "wall": "clamp"}])
add(TOWNS, 4, changes=[{"epoch": 2, "speed_limit": 0.1, "cr": 0.2}])

# Changes on the way
add(RUGGED, changes=[{"epoch": 0, "w": 0.8}, {"epoch": 3, "c1": 1.0, "c2": 2.5}, {"epoch": 5, "wall": "damping"}])
add(RUGGED, redraw_speed=True, changes=[{"epoch": 2, "speed_limit": 0.1}, {"epoch": 6, "speed_limit": "off"}])
add(RUGGED, rule="falling", max_epochs=6, changes=[{"epoch": 4, "max_epochs": 12, "w_end": 0.0}])
add(RUGGED, topology="islands", changes=[{"epoch": 3, "migration": True, "radius": 0.4}])
add(PEAKS, method="hybrid-islands", island_epochs=2, changes=[{"epoch": 4, "island_epochs": 7}])
add(RUGGED, method="breeding", changes=[{"epoch": 4, "breeding_share": 0.6}])
add(RUGGED, method="de", changes=[{"epoch": 4, "f": 0.4, "cr": 0.3}])
add(RUGGED, 3, method="soma", changes=[{"epoch": 1, "prt": 0.7, "path_step": 0.4, "mask_per_jump": False}])
add(CROWDED, 2, population=5, changes=[{"epoch": 1, "relocation": 1.0, "kmeans_steps": 0}])
add(TOWNS, changes=[{"epoch": 4, "w": 3.0}])

# Side by side
add(RUGGED, preset="constriction", versus={"settings": {"method": "de"}})
add(RUGGED, w=0.7, versus={"settings": {"seed": 8}, "changes": [{"epoch": 3, "w": 0.9}]})
add(TOWNS, 3, versus={"settings": {"method": "two-opt"}})
add(TABLE, 3, versus={"settings": {"method": "kmeans"}})

# Stop rules. A scenario saved at epoch 0 runs to its end.
add(BOWL, 0, max_epochs=7)
add(BOWL, 0, max_evaluations=131)
add(BOWL, 0, method="soma", max_evaluations=700)
add(BOWL, 0, target=0.01)
add(function("sixhump", maximise=True), 0, target=120.0)
add(RUGGED, 0, stall_epochs=4)
add(BOWL, 0, min_step=0.5)
add(BOWL, 0, min_spread=0.5)
add(BOWL, 0, w=30.0)
add(TOWNS, 0, method="two-opt", max_epochs=50)
add(TABLE, 0, method="kmeans", max_epochs=50)
add(BOWL, 0, changes=[{"epoch": 3, "max_evaluations": 100}])

# RELEASE 1.1
add = partial(add_in_format, 2)
SACK = knapsack("sack.kp")
DRIFTING = function("drifting")
PIT = {"axes": [0, 1], "at": [1.5, -1.0], "radii": [3.0, 2.5], "height": -40.0}
SPOT = {"axes": [0, 1], "at": [0.2, 0.1], "radii": [2.0, 1.5]}

# What 1.0 had already, as 1.1 reads and saves it
for method in BOX_METHODS:
    add(RUGGED, 3, method=method)
for rule in RULES[1:]:
    add(RUGGED, 4, rule=rule)
for topology in TOPOLOGIES[1:]:
    add(RUGGED, 4, topology=topology)
for wall in WALLS[1:]:
    add(RUGGED, 4, wall=wall, w=0.9)
for method in ("swap", "memetic", "two-opt"):
    add(TOWNS, 3, method=method)
for method in ("pso", "hybrid", "kmeans"):
    add(CROWDED, 2, method=method)

# Defaults and readings that differ from those of format 1
add(function("rastrigin", dim=21), 4)
add(function("x(1)^2 + 3x(2)"), 4)
add(RUGGED, 0, rule="falling", max_evaluations=150)
add(RUGGED, 0, rule="falling", max_evaluations=150, schedule="epochs")

# Functions, formulas and their options
for name in ("ellipsoid", "drifting", "g24", "g06", "g08", "xor"):
    add(function(name), 4)
add(function("rosenbrock", dim=3, rotation=30.0, shift=0.5), 4)
add(function("sphere", drift=0.05), 4)
add(function("drifting", drift=0.0, dim=3), 4)
add(function("sum(x_i^2 / i) + prod(cos(x)) - mean(|x|) / n", dim=4), 4)
add(function("f(a, b) = np.sqrt(a**2 + 1) + b²"), 4)
add(function("lambda x: x[0] .* x[1] + cbrt(x[2])"), 4)
add(function("sphere", bumps=[PIT], forbidden=[SPOT | {"height": 1.0}]), 4)

# Constraints and whole numbers
ABOVE_A_LINE = function("x^2 + y^2", constraint=["x + y >= 1.5"])
ON_A_LINE = function("sphere", constraint=["x + 2y == 3"])
add(ABOVE_A_LINE)
add(ABOVE_A_LINE, handling="penalty")
add(ABOVE_A_LINE, penalty=0.5)
add(ABOVE_A_LINE, 4, method="de")
add(ON_A_LINE, 0, max_epochs=40)  # In a shorter run, the pace at which the tolerance narrows does not show.
add(ON_A_LINE, 0, max_evaluations=200)
add(function("sphere", constraint=["1 <= x <= 2", "y <= -1"]), 4)
add(function("sphere", constraint=["x >= 99"]), 2)
add(function("rastrigin", dim=3, shift=0.3, integer=["x1", "x3"]), 4)
add(function("himmelblau", integer=["all"], maximise=True), 4)

# Rules, relatives and restarts
for rule in ("fips", "bare-bones", "principal-axes"):
    add(RUGGED, 5, rule=rule)
    add(PEAKS, 3, rule=rule, method="breeding")
add(RUGGED, 5, rule="fips", phi=4.4, topology="von-neumann", changes=[{"epoch": 3, "phi": 4.2}])
add(RUGGED, 12, rule="principal-axes", turned_share=0.3)  # The axes turn only in every fifth epoch.
add(RUGGED, 5, preset="robust")
add(RUGGED, 12, method="clpso")
add(RUGGED, 0, method="clpso", learning_pull=1.1, refresh_gap=2, w_end=0.5, population=8, max_epochs=8)
add(BOWL, 12, restart=True, restart_spread=0.05)
add(BOWL, 12, method="de", restart=True, restart_spread=0.1)
add(BOWL, 45, restart=True, topology="global", w=0.2, c1=1.0, c2=1.0)

# Moving landscapes
add(DRIFTING, method="pso")
add(DRIFTING, recheck=True)
add(DRIFTING, quantum=True)
add(DRIFTING, method="tracking", quantum=True, quantum_share=0.3, quantum_radius=0.1)
add(DRIFTING, changes=[{"epoch": 3, "recheck": True, "quantum": True}])

# Two objectives
add(function("two-goals"), 2)
for name in ("zdt1", "zdt2", "zdt3"):
    add(function(name, dim=3), 4, population=12)
add(function("zdt1"), 1, population=2)
add(function("x^2 + y^2; (x-2)^2 + y^2", bounds=[-1, 3]), 5, method="smpso", population=12, front_size=4)

# Knapsacks
for sample in ("items10", "items20", "items50", "items200", "heavy30"):
    add(knapsack(sample), 3, population=6)
add(SACK, 4, method="binary", certainty=1.5, topology="ring", w=0.8)
add(SACK, 4, repair=True)
add(SACK, 4, penalty=0.5)
add(SACK, 4, method="random")
add(embedded("knapsack", "three", items="3 10\n6 5\n5 4.5\n8 7\n"), 2, population=3)

# Tours and clusters
add(TOWNS, 3, method="ants")
add(TOWNS, 3, method="ants", trail_weight=2.0, nearness_weight=1.5, evaporation=0.2, population=5)
add(tour("cities50"), 5, method="memetic", untangle_epochs=3, population=4)
add(tour("cities50"), 2, method="two-opt", untangle_epochs=4)
add(tour("towns.tsp", distances="straight"), 3)
add(tour("latlon.csv"), 2)
add(tour("latlon.csv", distances="straight"), 2)
add(tour("distances.txt"), 2)
add(tour("matlab-rows.m"), 2)
add(tour("sheets.ods", sheet="second"), 2)
add(clusters("class.arff"), 2)
add(TABLE, 3, method="kmeans", kmeans_pace=0.3)
add(CROWDED, 2, method="hybrid", kmeans_pace=0.5, population=5)

# Touches
add(RUGGED, 5, touches=[touch(2, "place", particle=1, at=[0.1, 0.0, -0.1])])
add(RUGGED, 5, touches=[touch(2, "scatter")])
add(RUGGED, 5, touches=[touch(3, "scatter", particles=[0, 3])], changes=[{"epoch": 3, "w": 0.8}])
add(BOWL, 5, touches=[touch(2, "bump", **PIT)])
add(BOWL, 5, touches=[touch(0, "bump", **PIT | {"height": 9.0}), touch(0, "place", particle=0, at=[1.0, 1.0])])
add(BOWL, 5, touches=[touch(2, "forbid", **SPOT)])
add(PEAKS, 6, method="niching", touches=[touch(4, "scatter")])
add(DRIFTING, 5, touches=[touch(2, "bump", **PIT)])
add(function("two-goals"), 4, population=8, touches=[touch(2, "scatter")])
add(SACK, 4, touches=[touch(2, "scatter")])
CITY_TOUCHES = [touch(1, "move-city", city=2, at=[5.0, 90.0]), touch(2, "add-city", at=[40.0, 45.0])]
CITY_TOUCHES += [touch(3, "remove-city", city=0)]
for method in ("swap", "memetic", "ants"):
    add(TOWNS, 4, method=method, touches=CITY_TOUCHES)
add(TOWNS, 4, method="ants", touches=[touch(2, "scatter")])
POINT_TOUCHES = [touch(1, "add-points", points=[[20.0, 3.0, 9.0], [21.0, 4.0, 8.0]])]
POINT_TOUCHES += [touch(2, "erase-points", rows=[0, 5])]
add(clusters("table.csv", standardise=True), 4, touches=POINT_TOUCHES)
add(TABLE, 4, method="kmeans", touches=POINT_TOUCHES)
add(BOWL, 5, versus={"settings": {"rule": "fips"}, "touches": [touch(2, "scatter")]})

# Plug-ins
add(function("my_function"), 4, plugin="plugin_template", rule="my_rule")
add(function("booth"), 4, plugin="mine", rule="follower", pull=1.2, changes=[{"epoch": 2, "pull": 1.8}])
add(function("terraces", roughness=2.0, dim=3), 4, plugin="climbers", method="climbers", growth=2.0)
add(RUGGED, 4, plugin="cornfield", rule="cornfield")
add(RUGGED, 6, plugin="growing_ring", topology="growing_ring", epochs_per_neighbour=2)
add(TOWNS, 3, plugin="growing_ring", topology="growing_ring")
add(function("cone", power=3, absolute=True), 4, plugin="every_option", rule="probing", max_epochs=6)
add(function("cone"), 4, plugin="every_option", topology="pairs")
add(PEAKS, 4, plugin="every_option", rule="probing", topology="species", radius=0.4, cooling=False)
add(TABLE, 4, plugin="every_option", method="wander")
add(function("tank", capacity=1.0), 4, plugin="likely_names", rule="mixer", update=0.4, crossover=0.5, workers=3)
add(BOWL, 4, plugin="likely_names", rule="mixer", changes=[{"epoch": 2, "update": 0.9, "r1": 0.2}])
