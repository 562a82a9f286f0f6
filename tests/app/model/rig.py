"""A tab's model with a clock and an executor that the test works by hand."""

import itertools

import app.kinds  # noqa: F401 (it registers each kind's traits)
from app.model.commands.lessons import OpenLesson
from app.model.commands.starting import Open
from app.model.display import SHOWABLE
from app.model.mode import LessonFile
from app.model.state_file import StateFile
from app.model.tab_model import TabModel
from psocore import open_problem
from psocore.files.scenario import load_scenario
from psocore.lessons.lesson import BUILT_IN, lesson_of
from psocore.lessons.script import moments
from tests.app.user import RunOn


def lesson_file(path):
    scenario = load_scenario(path)
    lesson = lesson_of(scenario, SHOWABLE)
    return LessonFile(lesson, moments(lesson, scenario, path.parent), path)


class Rig:
    def __init__(self, folder, kind="fun", repeats=False):
        self.now, self.jobs, self.complaints, self.not_restored = 0.0, [], [], []
        seeds = itertools.count(1000).__next__
        self.model = TabModel(StateFile(kind, folder), self.jobs.append, lambda: self.now, seeds)
        self.model.refused.connect(self.complaints.append)
        self.model.not_restored.connect(lambda *what: self.not_restored.append(what))
        self.model.set_visible(True, repeats)
        self.finish()

    @property
    def state(self):
        return self.model.state

    @property
    def snapshot(self):
        return self.state.snapshots[0]

    def finish_one(self, index=0):
        job = self.jobs.pop(index)
        if not job.cancelled():
            job.perform()
        job.deliver()

    def finish(self):
        while self.jobs:
            self.finish_one()

    def do(self, *commands):
        for command in commands:
            self.model.send(command)
            self.finish()

    def open(self, source):
        self.do(Open(lambda: open_problem(self.model.kind, source)))

    def open_lesson(self, number):
        self.do(OpenLesson(lesson_file(next(BUILT_IN.glob(f"{number:02}-*")))))

    def advance(self, epochs):
        self.do(RunOn(epochs))

    def pass_time(self, seconds, tick=0.05):
        for _ in range(round(seconds / tick)):
            self.now += tick
            self.model.tick()
            self.finish()

    def play_out(self):
        while self.model.is_animating:
            self.pass_time(0.5, tick=0.5)

    def quit(self):
        self.model.close()
        self.finish()
        self.model.save()
