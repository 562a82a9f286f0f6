"""The window's speed and memory: `xvfb-run -s "-screen 0 1920x1080x24" python -m tests.benchmarks.window [PART…]`."""

import compileall
import gc
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPointF, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from app.jobs import worker_process
from app.model import evidence
from app.model.commands.command import Command
from app.model.commands.lessons import OpenLesson
from app.model.commands.playing import Pause, Play, Seek
from app.model.commands.steering import Show
from app.model.run_state import RunState
from psocore import Run, open_problem, settings_for
from psocore.files.matrix import write_matrix
from psocore.files.tsplib import write_tsplib
from psocore.lessons.lesson import BUILT_IN, lessons_in
from psocore.problems.samples import shapes
from tests.app.model.rig import lesson_file
from tests.app.user import LEFT, User, breathe, send_mouse
from tests.benchmarks.scenes import bare_scene
from tests.helpers import ROOT

RNG = np.random.default_rng(0)


def live(seconds, until=lambda: False):
    """Run the real event loop. Returns the longest that a 1 ms timer had to wait, in ms."""
    loop, timer, moments = QEventLoop(), QTimer(interval=1), [time.perf_counter()]

    def tick():
        moments.append(time.perf_counter())
        if moments[-1] - moments[0] > seconds or until():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    return 1000 * np.diff(moments).max()


class PaintCounter(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.Paint
        return False


def frame_ms(draw, canvas, frames=60):
    """A frame counts once the canvas has been painted."""
    painted = PaintCounter()
    canvas.installEventFilter(painted)
    began = time.perf_counter()
    for _ in range(frames):
        before = painted.count
        draw()
        canvas.update()
        while painted.count == before:
            QApplication.processEvents()
    return 1000 * (time.perf_counter() - began) / frames


@dataclass(frozen=True)
class ShowState(Command):
    state: RunState

    def run(self, tab):
        tab.state = self.state


def window_frame_ms(user):
    """Each frame draws another epoch, computed beforehand, and goes through the model's queue."""
    states = []
    for _ in range(61):
        user.advance(1)
        user.wait()
        states.append(user.state)
    upcoming = map(ShowState, states)
    user.model.send(next(upcoming))
    breathe(200)
    return frame_ms(lambda: user.model.send(next(upcoming)), user.canvas)


def instance(scratch, kind, count):
    path, points = scratch / f"{kind}{count}", shapes.blobs(count, RNG, 8)
    path.write_text(write_tsplib(100 * shapes.uniform(count, RNG), "map") if kind == "tsp" else write_matrix(points, 8))
    return path


def frames(user, scratch):
    user.page.repeated_runs.fold.click()
    for particles in (50, 1000):
        user.set(population=particles)
        ours, bare = [], []
        for _ in range(5):
            user.click(user.transport.init)
            ours.append(window_frame_ms(user))
            scene, scatter = bare_scene(particles)
            breathe(200)
            bare.append(
                frame_ms(lambda s=scatter, n=particles: s.setData(pos=RNG.uniform(-5, 5, (n, 2))), scene.viewport())
            )
            scene.close()
        ratio = np.median(np.array(ours) / bare)
        print(f"{particles} particles: {np.median(ours):.1f} ms, bare {np.median(bare):.1f} ms: {ratio:.2f} times")


def strip(user, scratch):
    """Twenty particles with the strip open, over 183 epochs. Then the size of the process while it redraws."""
    user.window.resize(*map(int, os.environ.get("SWARMSCOPE_WINDOW", "1280x720").split("x")))
    for kind, count in (("tsp", 50), ("tsp", 1000), ("cluster", 5000)):
        user.window.opener.open(instance(scratch, kind, count), kind)
        user.wait()
        if user.page.shows_repeated_runs:
            user.page.repeated_runs.fold.click()
        user.set(population=20)
        rates = [1000 / window_frame_ms(user) for _ in range(3)]
        sizes = []
        for _ in range(4):
            frame_ms(lambda: user.model.send(Show({"selected": int(RNG.integers(20))})), user.canvas, 250)
            gc.collect()
            sizes.append(round(psutil.Process().memory_info().rss / 1e6))
        user.model.send(Show({"selected": None}))
        print(f"{kind} of {count}: {min(rates):.0f} to {max(rates):.0f} frames a second; MB every 250 frames: {sizes}")


def slides(user, scratch):
    """Every step of every lesson at 1920 x 1080, redrawn with one epoch after another."""
    evidence.RUNS, rates = 10, {}
    user.window.appearance.presenting.toggle()
    user.window.resize(1920, 1080)
    for path in lessons_in(BUILT_IN):
        for index in range(len((lesson := lesson_file(path)).moments)):
            user.workspace.turn_to(lesson.moments[0].scenario.problem.kind)
            user.model.send(OpenLesson(lesson, at_step=index))
            user.wait()
            last, states = max(user.snapshot.epoch, 8), []
            for epoch in range(last - 8, last + 1):
                user.model.send(Seek(epoch))
                user.wait()
                states.append(ShowState(user.state))
            upcoming = iter(states)
            rates[f"{path.stem}, step {index + 1}"] = 1000 / frame_ms(
                lambda u=upcoming: user.model.send(next(u)), user.canvas, 9
            )
    slowest = {name: round(rates[name]) for name in sorted(rates, key=rates.get)[:12]}
    below = sum(rate < 30 for rate in rates.values())
    print(
        f"{len(rates)} slides: median {np.median([*rates.values()]):.0f} frames a second, {below} below 30; {slowest}"
    )


def touching(user, scratch):
    """The mouse circles with its button down, while the swarm runs. A frame counts if it shows a newer problem."""
    for source, tool in (("rastrigin", "Dig"), ("cities50", "Move"), ("galaxy1000", "Move")):
        user.window.opener.open(source)
        user.wait(lambda source=source: user.state and user.snapshot.problem.name == source)
        user.take_tool(tool)
        user.click(user.transport.run)
        canvas, painted = user.canvas, ProblemCounter()
        start = QPointF(*canvas.projection.to_pixels(canvas.view.spots().reshape(-1, 2)[0]))
        send_mouse(canvas, QEvent.Type.MouseButtonPress, start, LEFT, LEFT)
        canvas.installEventFilter(painted)
        mouse = QTimer(interval=8)
        mouse.timeout.connect(
            lambda canvas=canvas: send_mouse(canvas, QEvent.Type.MouseMove, circling(canvas), held=LEFT)
        )
        mouse.start()
        live(4)
        mouse.stop()
        canvas.end_gesture()
        user.model.send(Pause())
        print(f"{tool} on {source}: {len(painted.problems) / 4:.0f} frames a second")


class ProblemCounter(QObject):
    def __init__(self):
        super().__init__()
        self.problems = set()

    def eventFilter(self, canvas, event):
        if event.type() == QEvent.Type.Paint:
            self.problems.add(canvas.view.problem)
        return False


def circling(canvas):
    angle = time.perf_counter()
    return QPointF(canvas.rect().center()) + 100 * QPointF(np.cos(angle), np.sin(angle))


def tally(user, scratch):
    """How soon the card answers a slider, and the frames of a running swarm while the slider is dragged."""
    slider, model, waits = user.panel.weights._rows["w"].slider, user.model.repeated_runs, []
    user.click(user.transport.run)
    for value in range(20, 80, 2):
        began = time.perf_counter()
        slider.setValue(value)
        live(5, lambda: not (model.is_stale or model.is_working))
        waits.append(1000 * (time.perf_counter() - began))
    print(f"the card answers after {np.median(waits):.0f} ms, at most {max(waits):.0f} ms")
    for state in ("open", "folded"):
        painted, dragging = PaintCounter(), QTimer(interval=16)
        dragging.timeout.connect(lambda: slider.setValue(70 + int(time.perf_counter() * 60) % 20))
        user.canvas.installEventFilter(painted)
        dragging.start()
        live(5)
        dragging.stop()
        print(f"dragging with the card {state}: {painted.count / 5:.0f} frames a second")
        user.page.repeated_runs.fold.click()


def presenting(user, scratch):
    """It needs a screen of 1920 x 1080."""
    user.set(population=50)
    user.key("Ctrl+B")
    user.window.appearance.presenting.toggle()
    user.window.resize(1920, 1080)
    user.model.send(Play())
    live(1)
    user.canvas.installEventFilter(painted := PaintCounter())
    live(5)
    maps = [canvas.projection.rect_of(canvas.view.extent()) for canvas in user.page.picture.canvases]
    share = sum(each.width() * each.height() for each in maps) / (1920 * 1080)
    print(f"two maps of 50 particles: {painted.count / 5:.0f} frames a second, on {100 * share:.0f}% of the screen")


def first_tour(user, scratch):
    """Run this part alone with an empty NUMBA_CACHE_DIR."""
    began = time.perf_counter()
    user.workspace.turn_to("tsp")
    live(60, lambda: user.tab.page.picture.canvases and user.canvas._backdrop)
    shown = time.perf_counter() - began
    live(60, lambda: user.state)
    print(f"cities on screen after {shown:.2f} s, the swarm after {time.perf_counter() - began:.1f} s")


def throughput(user, scratch):
    user.set(max_epochs=10**9)
    user.set_speed(np.inf)
    problem, shares, waits = open_problem("fun", "rastrigin"), [], []
    for seed in range(7):
        user.set(seed=seed)
        user.click(user.transport.init)
        began = time.perf_counter()
        user.model.send(Play())
        waits.append(live(2))
        user.model.send(Pause())
        ours, began = user.snapshot.epoch / (time.perf_counter() - began), time.perf_counter()
        Run(problem, settings_for(problem, seed=seed, max_epochs=user.snapshot.epoch), history=False).finish()
        shares.append(ours / (user.snapshot.epoch / (time.perf_counter() - began)))
    print(
        f"full speed: {100 * np.median(shares):.0f}% of the console's epochs a second; longest wait {max(waits):.0f} ms"
    )
    user.workspace.setFocus()  # a text field's cursor would blink
    breathe(1000)
    before, loop = time.process_time(), QEventLoop()
    user._watcher.stop()
    QTimer.singleShot(3000, loop.quit)
    loop.exec()
    print(f"paused: {1000 * (time.process_time() - before):.1f} ms of processor time in 3 s")


def large(user, scratch):
    """Run this part alone with an empty NUMBA_CACHE_DIR to include the first compilation."""
    user.set_speed(np.inf)
    for kind, count in (("tsp", 13_509), ("cluster", 50_000)):
        user.window.opener.open(instance(scratch, kind, count), kind)
        loading = live(120, lambda kind=kind: user.workspace.page == kind and user.state)
        user.model.send(Play())
        running = live(120, lambda: user.snapshot.epoch >= 12)
        user.model.send(Pause())
        print(f"{kind} of {count:,}: longest wait {loading:.0f} ms while loading, {running:.0f} ms while running")


def memory(user, scratch):
    def megabytes():
        user.wait()
        gc.collect()
        return round(psutil.Process().memory_info().rss / 1e6)

    sizes = []
    for epochs in range(200_000, 1_000_001, 200_000):
        user.run_to(epochs)
        sizes.append(megabytes())
    print(f"MB after each 200,000 of a million epochs: {sizes}")
    sizes = []
    for load in range(250):
        user.window.opener.open(["cities50", "five", "galaxy1000", "eight", "ackley"][load % 5])
        user.wait()
        user.click(user.transport.init)
        sizes += [megabytes()] if load % 50 == 49 else []
    print(f"MB after each 50 of 250 loads and Inits: {sizes}")


def scaling(user, scratch):
    def seconds(source, epochs=5, **chosen):
        problem = open_problem(None, source)
        run = Run(problem, settings_for(problem, seed=0, **chosen), diagnostics=True)
        run.seek(2)
        began = time.perf_counter()
        run.seek(2 + epochs)
        return time.perf_counter() - began

    tasks = {
        "particles, 1,000 to 10,000": lambda times: seconds("rastrigin", 200, population=1000 * times),
        "points, 5,000 to 50,000": lambda times: seconds(instance(scratch, "cluster", 5000 * times)),
        "cities, 1,000 to 10,000": lambda times: seconds(instance(scratch, "tsp", 1000 * times)),
    }
    for name, task in tasks.items():
        print(f"ten times the {name}: {np.median([task(10) / task(1) for _ in range(3)]):.1f} times the time")


def startup(user, scratch):
    def seconds(*words):
        began = time.perf_counter()
        environment = os.environ | {"XDG_CONFIG_HOME": str(scratch / "fresh")}
        subprocess.run([sys.executable, *words], check=True, capture_output=True, env=environment)
        return time.perf_counter() - began

    for package in ("app", "psocore"):  # as pip does when it installs
        compileall.compile_dir(ROOT / package, quiet=1)
    pairs = {
        "window start": (["-m", "tests.benchmarks.scenes", "window"], ["-m", "tests.benchmarks.scenes", "bare"]),
        "pso start": (["-m", "psocore", "-prob", "fun", "-src", "sphere", "-k", "0"], ["-c", "import numpy"]),
    }
    for name, (ours, peer) in pairs.items():
        own, other = np.array([(seconds(*ours), seconds(*peer)) for _ in range(15)]).T
        print(f"{name}: {np.median(own):.2f} s against {np.median(other):.2f} s: {np.median(own / other):.2f} times")


if __name__ == "__main__":
    application = QApplication([])
    for part in sys.argv[1:] or [
        "frames",
        "strip",
        "touching",
        "tally",
        "presenting",
        "slides",
        "throughput",
        "large",
        "memory",
        "scaling",
        "startup",
    ]:
        with tempfile.TemporaryDirectory() as folder:
            QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
            person = User()
            worker_process.start()
            breathe(1500)
            gc.freeze()  # as the launcher does
            globals()[part](person, Path(folder))
            person.leave()
