"""Tools that alter a map."""

from app.tools.tool import Tool
from app.views.tour_view import TourView
from psocore.problems.tours.problem import TourProblem
from psocore.problems.tours.touches import AddCity, MoveCity, RemoveCity


class MoveCityTool(Tool[TourView]):
    title, icon = "Move", "move"
    help = "Drag a city, and watch how the tour adapts."

    @classmethod
    def suits(cls, problem: TourProblem) -> bool:
        return problem.instance.matrix is None

    def press(self) -> bool:
        self.city = self.view.city_at(self.point, self.context.canvas.projection)
        return self.city is not None

    def moved(self) -> None:
        if self.city is not None:
            self.context.touch_all(MoveCity(self.city, self.tidy(self.point)))


class Add(MoveCityTool):
    title, icon = "Add", "add"
    help = "Click to add a city. Each tour visits it where the detour is shortest."

    def press(self) -> bool:
        self.city = self.view.problem.dimensions if self.context.is_free() else None
        self.context.touch_all(AddCity(self.tidy(self.point)))
        return True


class Remove(MoveCityTool):
    title, icon = "Remove", "remove"
    help = "Click a city to take it off the map."

    def press(self) -> bool:
        # While an earlier touch is waiting, the cities' numbers may still change.
        if super().press() and self.city is not None and self.context.is_free():
            self.context.touch_all(RemoveCity(self.city))
        return self.city is not None

    def moved(self) -> None:
        """Does nothing, because the city has been removed."""
