import inspect
import pickle
import shlex
import signal
import subprocess
import sys
import threading
from dataclasses import dataclass
from textwrap import dedent

import numpy as np
import pytest

import psocore
from psocore import InputError, load_experiment, load_plugin, minimize, open_problem, run_experiment
from psocore.cli.command_line import command_words
from psocore.core.choosing import PRESETS, Preset, settings_used
from psocore.core.keywords import _RESERVED, NEVER_HIDDEN
from psocore.core.kinds import KINDS, all_options
from psocore.core.name_clashes import names_in_run
from psocore.core.parameters import Bounds, Choice, Declared, Number, Parameter, declare
from psocore.core.registry import Registry
from psocore.core.settings import all_settings
from psocore.core.user_code import Interrupter
from psocore.experiments.workers import dask_workers, local_workers
from psocore.methods.pso.update import ParticleSwarm
from psocore.plugins import TEMPLATE, examples
from psocore.support.errors import Cancelled
from tests.helpers import BOOTH_AND_FOLLOWER, forget_plugins, start, state_of, strict_json


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """Writes mine.py in the working folder. The text begins on line 2."""
    monkeypatch.chdir(tmp_path)

    def write(text):
        header = "" if text.startswith("import") else "import psocore, numpy as np"
        (tmp_path / "mine.py").write_text(header + dedent(text), "utf-8")
        return "mine.py"

    return write


def textbook(swarm, rng, w=0.4, c1=2.0, c2=2.0):
    r1, r2 = rng.random((2, *swarm.x.shape))
    return w * swarm.v + c1 * r1 * (swarm.p - swarm.x) + c2 * r2 * (swarm.g - swarm.x)


@pytest.mark.parametrize(
    "chosen",
    [{}, {"topology": "random", "wall": "damping", "speed_limit": 0.2}, {"method": "breeding", "w": 0.7}],
    ids=str,
)
def test_the_textbook_rule_as_a_plugin_gives_the_built_in_run(chosen):
    own, built_in = (start("rastrigin", max_epochs=100, rule=rule, **chosen) for rule in (textbook, "inertia"))
    assert state_of(own.finish()) == state_of(built_in.finish())


def test_with_other_weights_it_differs_only_by_rounding():
    own, built_in = (start("ackley", max_epochs=30, rule=rule, c1=1.49, c2=1.7) for rule in (textbook, "inertia"))
    assert own.finish().swarm.positions == pytest.approx(built_in.finish().swarm.positions, abs=1e-8)


def test_console_and_library_agree_and_keywords_are_flags(plugin, pso):
    words = [
        "--plugin",
        plugin(BOOTH_AND_FOLLOWER),
        "-src",
        "booth",
        "--rule",
        "follower",
        "--seed",
        2,
        "-k",
        40,
        "--json",
    ]
    by_set, by_flag, unset = (
        strict_json(pso(*words, *more)[1]) for more in (["--set", "pull=1.2"], ["--pull", 1.2], [])
    )
    names = {}
    exec(BOOTH_AND_FOLLOWER, names)
    result = minimize(names["booth"], [(-10, 10)] * 2, rule=names["follower"], pull=1.2, rng=2, maxiter=40)
    assert by_set == by_flag != unset and by_set["best"] == result.x.tolist() and by_set["optimum"] == 0
    assert strict_json(pso("list", "--plugin", "mine.py", "--json")[1])["rules"]["follower"].startswith("No memory")
    assert pso(*words, "--set", "pul=1")[0] == 2


def test_a_function_s_keywords_are_options_and_withdraw_its_known_minimum(plugin):
    load_plugin(
        plugin("""
        @psocore.function(bounds=(-3, 3), minimum=1, vectorized=True)
        def Bowl(x, floor=1.0):
            return (x**2).sum(axis=1) + floor
    """)
    )
    usual, raised = open_problem("fun", "Bowl", dim=3), open_problem("fun", "bowl", floor=4)
    assert (usual.costs(np.ones((1, 3)))[0], usual.optimum.cost) == (4, 1)
    assert (raised.costs(np.ones((1, 2)))[0], raised.optimum) == (6, None)
    assert open_problem("fun", "Bowl", bounds=(2, 3)).optimum is None
    with pytest.raises(InputError, match="unknown setting 'floor'"):
        open_problem("fun", "sphere", floor=2)


@pytest.mark.parametrize("form", ["lists", "flags"])
@pytest.mark.parametrize("source", ["ackley", "cities11"])
def test_a_ring_written_as_a_plugin_gives_the_built_in_run(form, source):
    def own_ring(swarm, rng):
        lists = [[i - 1, (i + 1) % swarm.size] for i in range(swarm.size)]
        return lists if form == "lists" else [np.isin(range(swarm.size), np.array(row) % swarm.size) for row in lists]

    own, built_in = (
        start(source, max_epochs=3, population=9, topology=each, neighbours=1) for each in (own_ring, "ring")
    )
    assert state_of(own.finish()) == state_of(built_in.finish())


@pytest.mark.parametrize("rewind_bytes", [0, 10**7])
def test_a_method_s_memory_is_rewound_and_its_evaluations_are_counted(rewind_bytes):
    def prober(swarm, rng):
        swarm.memory.setdefault("trail", []).append(swarm.epoch)
        assert swarm.memory["trail"] == list(range(swarm.epoch + 1))
        assert np.isinf(swarm.evaluate([swarm.low, swarm.high + 1])).tolist() == [False, True]
        return swarm.p + rng.normal(size=swarm.x.shape) / len(swarm.memory["trail"])

    problem = open_problem("fun", "sphere")
    run = psocore.Run(problem, psocore.settings_for(problem, method=prober, max_epochs=12), rewind_bytes=rewind_bytes)
    end = state_of(run.finish())
    run.seek(5)
    assert state_of(run.finish()) == end and run.snapshot.evaluations == 20 + 12 * 21


@pytest.mark.slow
@pytest.mark.parametrize("path", [TEMPLATE, *examples().values()], ids=lambda path: path.stem)
def test_the_template_and_the_examples_beat_random_search(path):
    function, chosen = load_plugin(path).showcase()

    def median(**settings):
        return np.median(
            [
                start(function or "sphere", {}, seed=s, max_epochs=150 if chosen else 60, **settings).finish().best_cost
                for s in range(7 if chosen else 3)
            ]
        )

    # The cost of a problem with a picture has a floor far above zero.
    assert median(**chosen) < median(method="random") * (0.5 if chosen else 1)


RULE = "\n@psocore.velocity_rule\ndef mine(swarm, rng):\n    {}"
FUNCTION = "\n@psocore.function(bounds=5)\ndef mine(x):\n    {}"
TOPOLOGY, METHOD = RULE.replace("velocity_rule", "topology"), RULE.replace("velocity_rule", "method")


@pytest.mark.parametrize(
    ("form", "line", "words"),
    [
        (RULE, "return 1 / 0", "line 4: ZeroDivisionError: division by zero"),
        (RULE, "return swarm.v +", "line 4: SyntaxError"),
        (RULE, "swarm.x[0] = 0", "line 4: ValueError: assignment destination is read-only"),
        (RULE, "return swarm.v[0]", "line 4: mine must return a velocity for each particle: shape (20, 2), not (2,)"),
        (RULE, "return {'a': swarm.v, 'b': swarm.v.T}", "line 4: mine must return 'b' as one row for each particle"),
        (RULE, "swarm.v * 2", "line 4: mine must return a velocity for each particle, not None"),
        (RULE, "return swarm.v / 0", "line 4: mine returned 'velocity' with a number that is undefined"),
        (RULE, "return np.linalg.inv(swarm.v)", "line 4: LinAlgError"),
        (RULE, "raise SystemExit(3)", "line 4: SystemExit: 3"),
        (RULE, "return mine(swarm, rng)", "line 4: RecursionError"),
        (RULE.replace(", rng", ""), "pass", "line 2: mine must take (swarm, rng)"),
        (RULE.replace("rng", "rng, seed=1"), "pass", "line 2: the keyword seed means something else"),
        (RULE.replace("rng", "rng, shift=1"), "pass", "shift would be both an option of a problem and a setting"),
        (RULE.replace("mine", "inertia"), "pass", "line 2: a built-in velocity rule is called inertia"),
        (FUNCTION, "return x[2]", "line 4: IndexError"),
        (FUNCTION, "return x**2", "line 4: mine must return one number for a point"),
        (FUNCTION, "return (-1.0) ** 0.5", "line 4: mine must return one number for a point"),
        (FUNCTION.replace("5", "5, vectorized=True"), "return x.sum()", "one cost for each row: shape (20,), not ()"),
        (FUNCTION.replace("(bounds=5)", ""), "pass", "line 2: say where to search"),
        (FUNCTION.replace("5", "[(1, 0)]"), "pass", "line 2: bounds must have low below high"),
        (TOPOLOGY, "return [[99]] * swarm.size", "line 4: mine must name particles from 0 to 19"),
        (TOPOLOGY, "return [[1]]", "line 4: mine must return a list of informants for each of the 20"),
        (METHOD, "return swarm.x * np.nan", "line 4: mine returned a position that is not a number"),
        ("\n{}", "x = 1", "defines nothing"),
    ],
)
def test_a_mistake_is_told_in_one_line_with_its_file_and_line(plugin, pso, form, line, words):
    use = {RULE: "--rule", TOPOLOGY: "--topology", METHOD: "--method"}.get(form)
    status, _, said = pso(
        "--plugin", plugin(form.format(line)), "-k", 2, *(["-src", "sphere", use, "mine"] if use else ["-src", "mine"])
    )
    assert (status, said.count("\n")) == (2, 1) and said.startswith("pso: mine.py") and words in said


def test_reloading_replaces_and_a_version_that_fails_changes_nothing(plugin):
    load_plugin(plugin(BOOTH_AND_FOLLOWER))
    running, twin = (start("booth", rule="follower", max_epochs=9) for _ in range(2))
    expected = state_of(twin.finish())
    with pytest.raises(InputError, match="NameError"):
        load_plugin(plugin(BOOTH_AND_FOLLOWER.replace("pull * r", "0 * r") + "oops"))
    assert state_of(start("booth", rule="follower", max_epochs=9).finish()) == expected
    load_plugin(plugin(BOOTH_AND_FOLLOWER.replace("follower", "other")))
    with pytest.raises(InputError, match=r"rule must be one of .* other; not 'follower'"):
        start("booth", rule="follower")
    assert state_of(running.finish()) == expected


def test_what_a_plugin_prints_stays_out_of_the_json(plugin, pso):
    _, printed, said = pso(
        "--plugin", plugin(FUNCTION.format("print('hello'); return x[0]")), "-src", "mine", "-k", 1, "--json"
    )
    assert strict_json(printed)["epochs"] == 1 and "hello" in said


def test_a_scenario_names_its_plugin_and_never_runs_it_unasked(plugin, pso, tmp_path):
    plugin(BOOTH_AND_FOLLOWER + "open('ran', 'w').close()")
    words = ["-src", "booth", "--rule", "follower", "-k", 20, "--change", "5:pull=1.1", "--json"]
    first = pso("--plugin", "mine.py", *words, "--save-scenario", "run.toml")[1]
    assert 'plugins = [\n    "mine.py",' in (tmp_path / "run.toml").read_text()
    (tmp_path / "ran").unlink()
    forget_plugins()
    status, _, said = pso("run", "run.toml")
    assert status == 2 and "--plugin mine.py" in said and not (tmp_path / "ran").exists()
    assert pso("run", "run.toml", "--plugin", "mine.py", "--json")[1:] == (first, "")
    plugin(BOOTH_AND_FOLLOWER.replace("pull * r", "pull * r * r"))
    assert "Its plug-in may have changed" in pso("run", "run.toml", "--plugin", "mine.py", "--json")[2]


def test_the_copied_command_loads_the_plugin(plugin, pso):
    load_plugin(plugin(BOOTH_AND_FOLLOWER.replace("pull", "steps")))
    run = start("booth", rule="follower", steps=1.25, max_epochs=9)
    words = shlex.split(shlex.join(command_words(run.problem, run.plan)))
    forget_plugins()
    assert strict_json(pso(*words[1:], "--json")[1])["best"] == run.finish().best.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("workers", ["processes", "dask"])
def test_workers_get_the_code_without_its_file(plugin, tmp_path, workers):
    if workers == "dask":
        pytest.importorskip("distributed")
    load_plugin(plugin(BOOTH_AND_FOLLOWER))
    (tmp_path / "mine.py").unlink()
    (tmp_path / "race.toml").write_text(
        'format = 2\nrepeats = 3\nproblem = {kind = "fun", source = "booth"}\n'
        'settings = {max_epochs = 20, pull = 1.2}\nvary = {rule = ["inertia", "follower"]}'
    )
    experiment = load_experiment("race.toml")
    with local_workers(2) if workers == "processes" else dask_workers("local", 1) as executor:
        rows = run_experiment(experiment, executor).rows
    assert (
        rows == run_experiment(experiment).rows
        and [row.runs for row in rows] == [3, 3]
        and rows[0].mean != rows[1].mean
    )


def test_settings_with_a_plain_function_can_be_pickled():
    run = start("sphere", rule=textbook, w=0.6, max_epochs=5)
    assert state_of(psocore.Run(*pickle.loads(pickle.dumps((run.problem, run.settings)))).finish()) == state_of(
        run.finish()
    )


def test_an_endless_loop_is_broken_off_from_another_thread():
    looping, interrupter, said = threading.Event(), Interrupter(), []

    def stuck(swarm, rng):
        while True:
            try:
                looping.set()
            except Exception:  # which must not swallow it
                continue

    watcher = threading.Thread(target=lambda: looping.wait() and said.append(interrupter.interrupt()))
    watcher.start()
    with interrupter, pytest.raises(Cancelled):
        start("sphere", rule=stuck).step()
    watcher.join()
    assert "test_plugins.py, line" in said[0]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="signals")
@pytest.mark.parametrize("command", ["run", "experiment"])
def test_ctrl_c_ends_an_endless_loop(plugin, tmp_path, command):
    plugin(RULE.format("print('stuck', flush=True, file=__import__('sys').stderr)\n    while True: pass"))
    (tmp_path / "e.toml").write_text(
        'format = 2\nrepeats = 2\nproblem = {kind = "fun", source = "sphere"}\nsettings.rule = "mine"'
    )
    words = ["-src", "sphere", "--rule", "mine"] if command == "run" else ["e.toml", "--workers", "2"]
    with subprocess.Popen(
        [sys.executable, "-m", "psocore", command, *words, "--plugin", "mine.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            assert "stuck" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            said = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode == 130 and "Traceback" not in said
    assert "mine.py, line" in said if command == "run" else "Cancelled after 0 of 2" in said


@dataclass(frozen=True)
class LaterSettings(Declared):
    order: str = declare("together", "Order", Choice({"together": "", "one-by-one": ""}), "It refuses any number.")
    jitter: float = declare(0.0, "Jitter", Number(0, 2), "It would take a keyword's value unnoticed.", live=True)
    start_box: tuple | None = declare(None, "Start range", Bounds(), "Its flag takes two words.")


@pytest.fixture
def later_release(monkeypatch):
    """The plain swarm gains settings, which move its start unless they are at their defaults. Tours gain an option."""
    usual_start, usual_defaults = ParticleSwarm.start_positions, ParticleSwarm.defaults
    options = KINDS["tsp"].options() | {"fuel": Parameter("fuel", None, "Fuel", Number(5, 9), "")}

    def start_positions(self, settings):
        return usual_start(self, settings) * (1 if settings.of(LaterSettings) == LaterSettings() else 0.5)

    def defaults(cls, problem, chosen):
        return usual_defaults(problem, chosen) | {"order": "together"}

    with monkeypatch.context() as patch:
        patch.setattr(ParticleSwarm, "parameters", ParticleSwarm.parameters | LaterSettings.parameters())
        patch.setattr(ParticleSwarm, "start_positions", start_positions)
        patch.setattr(ParticleSwarm, "defaults", classmethod(defaults))
        patch.setattr(type(KINDS["tsp"]), "options", lambda kind: options)
        patch.setitem(PRESETS, "classic", Preset("", "", PRESETS["classic"].values | {"jitter": 0.0}))
        Registry.changes += 1
        yield
    Registry.changes += 1


KEYWORD_OF = {
    "rule": """
        @psocore.velocity_rule
        def mine(swarm, rng, {name}=1.5):
            return 0.5 * swarm.v + {name} * rng.random(swarm.x.shape) * (swarm.g - swarm.x)
    """,
    "function": """
        @psocore.function(bounds=5, vectorized=True)
        def mine(x, {name}=1.5):
            return ((x - {name}) ** 2).sum(axis=1)
    """,
}


def results_with_keyword(plugin, pso, owner, name):
    """The costs that each way of using the keyword gives. They must not depend on its name."""
    forget_plugins()
    load_plugin(plugin(KEYWORD_OF[owner].format(name=name)))

    def costs(*words):
        status, out, err = pso(*words, "--json")
        assert status == 0, err
        document = strict_json(out)
        return [row["mean"] for row in document["rows"]] if "rows" in document else document["best_cost"]

    short, given = ["-k", 3, "--seed", 1], ["--set", f"{name}=1.2"]
    mine = [*short, *(["-src", "sphere", "--rule", "mine"] if owner == "rule" else ["-src", "mine"])]
    repeated = ["experiment", "--repeats", 1, "--workers", 1]
    found = {
        "default": costs(*mine, "--preset", "classic"),
        "set": costs(*mine, *given, "--save-scenario", "run.toml"),
        "scenario": costs("run", "run.toml"),
        "over a scenario": costs("run", "run.toml", "--set", f"{name}=0.9"),
        "varied": costs(*repeated, *mine, "--vary", f"{name}=0.9,1.2"),
    }
    if owner == "rule":
        standard = [*short, "-src", "sphere", *given]
        found |= {
            "changed": costs(*mine, "--change", f"1:{name}=0.9", "--save-scenario", "changed.toml"),
            "rule replaced": costs("run", "run.toml", "--rule", "inertia"),
            "changed, and rule replaced": costs("run", "changed.toml", "--rule", "inertia"),
            "rule not chosen": costs(*standard, "--change", f"1:{name}=0.9"),
            "rule not used": costs(*mine, *given, "--method", "de", "--save-scenario", "de.toml"),
            "rule not used, replayed": costs("run", "de.toml"),
            "race": costs(*repeated, *standard, "--vary", "rule=inertia,mine"),
            "minimize": minimize(lambda x: x @ x, [(-5, 5)] * 2, rule="mine", rng=1, maxiter=3, **{name: 1.2}).fun,
        }
    assert found["default"] != found["set"] == found["scenario"] == found["varied"][1]
    return found


@pytest.mark.parametrize("owner", KEYWORD_OF)
@pytest.mark.parametrize("name", [*LaterSettings.parameters(), "fuel"])
def test_a_keyword_keeps_working_when_a_later_release_takes_its_name(plugin, pso, request, owner, name):
    before = results_with_keyword(plugin, pso, owner, "pull")
    request.getfixturevalue("later_release")
    assert results_with_keyword(plugin, pso, owner, name) == before


@pytest.mark.slow
@pytest.mark.parametrize("owner", KEYWORD_OF)
def test_no_name_that_we_have_added_since_1_1_disturbs_a_keyword(plugin, pso, owner):
    """It fails if our code reads such a setting as an attribute, or if `minimize` takes it as a named argument."""
    arguments = {*inspect.signature(psocore.Minimizer).parameters, *inspect.signature(minimize).parameters}
    ours = {*all_settings(), *all_options(), *arguments} - {"hard_constraints", "settings", "options"}
    added = sorted(ours - NEVER_HIDDEN - _RESERVED)
    expected = added and results_with_keyword(plugin, pso, owner, "pull")
    for name in added:
        assert results_with_keyword(plugin, pso, owner, name) == expected, name


@pytest.mark.parametrize("owner", KEYWORD_OF)
def test_a_keyword_keeps_its_flag_and_its_place_in_the_panel(plugin, pso, later_release, owner):
    load_plugin(plugin(KEYWORD_OF[owner].format(name="start_box")))
    source, rule = ("sphere", "mine") if owner == "rule" else ("mine", "inertia")
    words = ["-src", source, "--rule", rule, "-k", 3, "--seed", 1, "--json"]
    assert pso(*words, "--start-box", 1.2) == pso(*words, "--set", "start_box=1.2") != pso(*words)
    run = start(source, rule=rule)
    options, settings = names_in_run(run.problem, run.settings.user_parts)
    home, other = (settings, options) if owner == "rule" else (options, settings)
    assert home["start_box"].slider == (0, 3) and "start_box" not in other


def test_our_setting_works_in_the_runs_that_do_not_use_the_plugin(plugin, later_release):
    def ends():
        return [start("sphere", max_epochs=2, order=each).finish().best_cost for each in ("together", "one-by-one")]

    before = ends()
    load_plugin(plugin(KEYWORD_OF["rule"].format(name="order")))
    assert ends() == before and before[0] != before[1]


def test_a_keyword_that_hides_our_setting_is_not_saved_for_a_method_that_ignores_its_rule(monkeypatch):
    def mine(swarm, rng, crossover=1.5): ...

    run = start("sphere", method="de", rule=mine, crossover=1.2)
    monkeypatch.setattr(run.settings.part("method"), "uses", lambda settings: ("crossover",))
    assert "crossover" not in settings_used(run.problem, run.settings)


def test_a_function_and_a_rule_cannot_have_the_same_keyword(plugin):
    with pytest.raises(InputError, match="pull would be both an option of a problem and a setting"):
        load_plugin(plugin("".join(KEYWORD_OF.values()).format(name="pull")))


def test_a_command_leaves_out_a_rule_that_the_method_does_not_use(plugin):
    load_plugin(plugin(BOOTH_AND_FOLLOWER))
    run = start("sphere", method="random", rule="follower")
    words = command_words(run.problem, run.plan)
    assert words[words.index("-src") :] == ["-src", "sphere", "--method", "random", "--seed", "1", "-steps", "0"]
