"""Tracks what the browser already has, so that only changed routes are sent after an edit."""

from collections.abc import Collection
from dataclasses import replace

from vrptw_core import Plan
from vrptw_core.travel.roads import road_shapes
from vrptw_core.views import board
from vrptw_core.views.board import BoardView, Data
from vrptw_core.views.style import route_styles


class Updates:
    def __init__(self) -> None:
        self.routes: dict[str, object] = {}
        self.timeline: object = None
        self.scene: object = None
        self.plan: Plan | None = None

    def forget(self, vehicles: Collection[str]) -> None:
        """Makes the next update send these vehicles' routes again."""
        self.routes = {name: sent for name, sent in self.routes.items() if name not in vehicles}
        self.plan = None

    def plan_update(self, plan: Plan, *, origin: str, dark: bool) -> Data | None:
        """The map is replaced only for another `origin`, which a scenario shares with its copy."""
        scene = origin, dark, plan.scenario.on_globe, plan.scenario.depots, plan.scenario.travel
        is_new_scene = scene != self.scene
        if plan is self.plan and not is_new_scene:
            return None
        view, look = BoardView(plan), route_styles(plan)
        known = {} if is_new_scene else self.routes
        inputs = {r.vehicle: (view.inputs_of(r), look[r.vehicle]) for r in plan.routes}
        changed = tuple(r for r in plan.routes if inputs[r.vehicle] != known.get(r.vehicle))
        shapes = road_shapes(replace(plan, routes=changed))
        update = view.overview()
        update["routes"] = [view.route(route, look[route.vehicle], shapes) for route in changed]
        update["scene"] = origin if is_new_scene else None
        if not view.on_globe:
            update["plane"] = board.plane(plan)
        elif is_new_scene:
            update["map"] = board.empty_map(plan, dark=dark)
        self.plan, self.routes, self.scene = plan, dict(inputs), scene
        return update

    def timeline_update(self, plan: Plan, view: Data) -> Data | None:
        page, paging = board.timeline_page(plan, view.get("around"), view.get("hidden", ()))
        alone = [route for route in plan.routes if route.vehicle == view.get("byStop")]
        shown = [self.routes[route.vehicle] for route in alone or page], paging, bool(alone)
        if shown == self.timeline:
            return None
        self.timeline = shown
        return board.timeline_data(plan, alone or page, by_stop=bool(alone)) | paging
