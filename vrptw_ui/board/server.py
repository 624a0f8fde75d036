"""Answers the requests of one tab's board, each once, and only about the plan that it shows."""

import json
import logging
from dataclasses import replace

from vrptw_core import InputError, Plan, jobs
from vrptw_core.dispatch import plan_cache, plan_history
from vrptw_core.dispatch.editing import commands, making_room, saving
from vrptw_core.dispatch.editing.commands import Edit
from vrptw_core.dispatch.editing.descriptions import price, rule_names
from vrptw_core.dispatch.editing.draft import Draft
from vrptw_core.dispatch.phones.inbox import BY_PHONE
from vrptw_core.evaluation import effect_between
from vrptw_core.model.notices import listing
from vrptw_core.store import NotAllowed
from vrptw_core.travel.shapes import fetch_road_shapes
from vrptw_core.views.board import Data, way_to_serve

from .. import widgets
from ..day import alerts, time_now
from ..plan import solve_job
from ..session_state import Workspace
from .requests import EDITS, QUESTIONS
from .updates import Updates

_HISTORY = {"undo": plan_history.undo_target, "redo": plan_history.redo_target}


def stamp_of(workspace: Workspace, plan_id: int | None) -> str:
    """A version stamp, which changes whenever the board must be redrawn."""
    return f"{workspace.id} {workspace.saved.revision} {plan_id} {widgets.is_dark()}"


class BoardServer:
    def __init__(self) -> None:
        self.answered: object = None
        self.reply = ""
        self.updates, self.sent_stamp = Updates(), ""
        self.plan: Plan | None = None
        self.plan_id: int | None = None
        self.stamp = ""
        self.page_stamp = ""
        """The stamp of the plan that the rest of the page shows."""
        self.draft: tuple[object, Draft] | None = None
        self.ways: dict[str, list[Draft]] = {}
        """By order: the ways to make room for it that were offered for this draft."""
        self.copy_of = ("", "")
        """The id of the copy that an edit made of an example, and the id of that example."""
        self.undrawn: set[str] = set()
        """Edited routes, whose new legs may lack their road shapes."""

    def plan_of(self, workspace: Workspace) -> Plan | None:
        """Returns the latest plan, and sets `stamp` to match it."""
        plan_id = workspace.plan_id
        if (stamp := stamp_of(workspace, plan_id)) != self.stamp:
            self.plan = plan_cache.saved(workspace.store, plan_id) if plan_id else workspace.plan
            self.plan_id, self.stamp = plan_id, stamp
        return self.plan

    def answer(self, workspace: Workspace, request: Data | None) -> bool:
        """Sets `reply`. Returns True if the whole page should now be run again."""
        if request is None:
            self.reply = ""
        if request is None or request["id"] == self.answered:
            return False
        if not request["stamp"] or request["stamp"] != self.sent_stamp:
            self.updates = Updates()
        reply: Data = {}
        try:
            reply |= self._handle(workspace, request)
        except InputError as error:
            reply["error"] = " ".join(error.problems)
        except Exception as error:  # the board would otherwise wait for ever
            logging.getLogger(__name__).exception("The board's request failed")
            reply["error"] = f"An unexpected error occurred ({type(error).__name__}: {error})."
        if plan := self.plan_of(workspace):
            reply |= self._changes_to_send(workspace, plan, request["view"])
        self.answered, self.reply = request["id"], json.dumps(reply, separators=(",", ":"))
        if request["action"] == "refresh":
            return self.stamp != self.page_stamp
        return False

    def _handle(self, workspace: Workspace, request: Data) -> Data:
        action = request["action"]
        if action == "show":
            return {}
        if action == "refresh":
            return self._finish_deferred_work(workspace)
        if workspace.is_read_only and action not in QUESTIONS:
            raise NotAllowed
        if workspace.is_behind and not workspace.open(workspace.id):
            raise InputError("This scenario was deleted in another tab.")
        if jobs.is_running(solve_job.job_key(workspace)):
            raise InputError("A solve is running, so nothing was changed. Wait for it, or stop it.")
        is_question = action in (*QUESTIONS, "ways")
        self.plan_of(workspace)
        if request["stamp"] != self.stamp and not self._has_only_reports_since(request["stamp"]):
            if is_question:
                return {"isStale": True}
            raise InputError(saving.CHANGED_ELSEWHERE)
        if action in _HISTORY:
            return self._undo_or_redo(workspace, action)
        draft = self._draft(workspace)
        if action in QUESTIONS:
            return {"result": QUESTIONS[action](draft, request)}
        if action == "ways":
            ways = self.ways[request["order"]] = making_room.ways_to_serve(draft, request["order"])
            return {"result": list(map(way_to_serve, ways))}
        if action == "postpone":
            return {"message": alerts.postpone(workspace)}
        if action == "make room":
            if request["order"] not in self.ways:
                raise InputError("The plan has changed in the meantime. Press Make room again.")
            way = self.ways[request["order"]][request["way"]]
            return self._save(workspace, draft, commands.make_room(way))
        return self._save(workspace, draft, EDITS[action](draft, request))

    def _has_only_reports_since(self, stamp: str) -> bool:
        """Drivers' reports that leave every stop in its place do not outdate a request."""
        shown, plan = self.updates.plan, self.plan
        if not (shown and plan and stamp == self.sent_stamp and plan.solver == BY_PHONE):
            return False
        then = shown.scenario.model_copy(update={"progress": plan.scenario.progress})
        return shown.sequences == plan.sequences and plan_history.is_current(then, plan.scenario)

    def _draft(self, workspace: Workspace) -> Draft:
        plan = self.plan
        if plan is None or not plan_history.is_current(plan.scenario, workspace.scenario):
            raise InputError(
                "This plan is out of date, so it cannot be edited. "
                "First press Keep the routes or Plan again."
            )
        now = time_now.assumed(workspace)
        if self.draft is None or self.draft[0] != (self.stamp, now):
            draft = saving.draft_at(plan_cache.problem_of(plan.scenario), plan, now)
            if self.draft is None or self.draft[1].plan is not draft.plan:
                self.ways = {}
            self.draft = (self.stamp, now), draft
        return self.draft[1]

    def _save(self, workspace: Workspace, draft: Draft, edit: Edit) -> Data:
        if (edit.scenario, list(edit.routes)) == (draft.scenario, draft.sequences):
            return {"message": edit.summary}
        shown, plan_id = self.plan or draft.plan, self.plan_id
        if workspace.is_example:
            example = workspace.id
            workspace.own()
            self.copy_of, plan_id = (workspace.id, example), workspace.plan_id
        with workspace.database.writing():
            saved, plan = saving.save(
                workspace.store, workspace.saved, plan_id, draft, edit, plan_cache.problem_of
            )
            workspace.become(saved)
            self.plan_id, self.stamp = workspace.plan_id, stamp_of(workspace, workspace.plan_id)
        if self.plan_id and not plan.unserved:
            plan_cache.keep(workspace.store, self.plan_id, plan)
        # Finding the reasons for unserved orders can take a second, so it waits for an idle board.
        known = {order.id: order for order in shown.unserved}
        self.plan = replace(plan, unserved=tuple(known.get(o.id, o) for o in plan.unserved))
        self.undrawn |= {r.vehicle for r in plan.sequences if r not in draft.plan.sequences}
        effect = effect_between(draft.plan, plan)
        rules = [name.lower() for name in rule_names(effect.violations)]
        broken = f"This breaks {'a rule' if len(rules) == 1 else 'rules'}: {listing(rules)}."
        return {
            "message": edit.summary,
            "price": price(plan.scenario, effect) if effect.value or effect.cost else "",
            "note": edit.note,
            "warning": broken if rules else "",
            "isSaved": True,
        }

    def _undo_or_redo(self, workspace: Workspace, action: str) -> Data:
        if (target := _HISTORY[action](workspace.store, workspace.id)) is None:
            return {"message": f"There is nothing to {action}."}
        made_by = self.plan.solver if self.plan else ""
        if action == "undo" and made_by == plan_history.POSTPONING:
            raise InputError(
                "Orders were moved to the next day. You can bring them back on the Today page."
            )
        plan_history.go_to_plan(workspace.store, workspace.id, target)
        workspace.open(workspace.id)
        plan = self.plan_of(workspace)
        is_current = plan and plan_history.is_current(plan.scenario, workspace.scenario)
        return {
            "message": "Undone." if action == "undo" else "Redone.",
            "warning": ""
            if is_current
            else "That plan is out of date, because its inputs have changed.",
        }

    def _finish_deferred_work(self, workspace: Workspace) -> Data:
        """Does what an edit left for later: the reasons for unserved orders, and road shapes."""
        known = workspace.scenario.progress
        if workspace.date and workspace.is_behind:
            workspace.open(workspace.id)
        self.stamp, edited, self.undrawn = "", self.undrawn, set()
        if (plan := self.plan_of(workspace)) and plan.scenario.travel.roads:
            routes = tuple(route for route in plan.routes if route.vehicle in edited)
            source = workspace.roads(plan.scenario)
            if warning := fetch_road_shapes([replace(plan, routes=routes)], source):
                raise InputError(f"The edit is saved. {warning}")
            self.updates.forget(edited)
        return alerts.reports_since(workspace, known)

    def _changes_to_send(self, workspace: Workspace, plan: Plan, view: Data) -> Data:
        origin = self.copy_of[1] if workspace.id == self.copy_of[0] else workspace.id
        update = self.updates.plan_update(plan, origin=origin, dark=widgets.is_dark())
        if update:
            update["postpone"] = alerts.postponing_label(workspace, plan)
            for action, target in _HISTORY.items():
                is_open = not workspace.is_read_only and plan.solver != BY_PHONE
                update[action] = is_open and target(workspace.store, workspace.id) is not None
        self.sent_stamp = self.stamp
        timeline = self.updates.timeline_update(plan, view)
        return {"stamp": self.stamp, "update": update, "timeline": timeline}
