"""Answers the requests of one tab's board, each once, and only about the plan that it shows."""

import json
import logging
from dataclasses import replace

from vrptw_core import InputError, Plan, jobs
from vrptw_core.dispatch import plan_cache, record
from vrptw_core.dispatch.editing import commands, room, saving
from vrptw_core.dispatch.editing.commands import Edit
from vrptw_core.dispatch.editing.draft import Draft
from vrptw_core.dispatch.editing.wording import price, rule_names
from vrptw_core.dispatch.phones.inbox import BY_PHONE
from vrptw_core.evaluation import effect_between
from vrptw_core.model.notices import listing
from vrptw_core.store import NotAllowed
from vrptw_core.travel.shapes import fetch_road_shapes
from vrptw_core.views.board import Data, way_to_serve

from .. import widgets
from ..day import attention, time_now
from ..plan import solving
from ..session_state import Workspace
from .requests import EDITS, QUESTIONS
from .updates import Updates

_HISTORY = {"undo": record.undo_target, "redo": record.redo_target}


def stamp_of(space: Workspace, plan_id: int | None) -> str:
    """A version stamp, which changes whenever the board must be redrawn."""
    return f"{space.id} {space.saved.revision} {plan_id} {widgets.is_dark()}"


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

    def plan_of(self, space: Workspace) -> Plan | None:
        """Returns the latest plan, and sets `stamp` to match it."""
        plan_id = space.plan_id
        if (stamp := stamp_of(space, plan_id)) != self.stamp:
            self.plan = plan_cache.saved(space.store, plan_id) if plan_id else space.plan
            self.plan_id, self.stamp = plan_id, stamp
        return self.plan

    def answer(self, space: Workspace, request: Data | None) -> bool:
        """Sets `reply`. Returns True if the whole page should now be run again."""
        if request is None:
            self.reply = ""
        if request is None or request["id"] == self.answered:
            return False
        if not request["stamp"] or request["stamp"] != self.sent_stamp:
            self.updates = Updates()
        reply: Data = {}
        try:
            reply |= self._handle(space, request)
        except InputError as error:
            reply["error"] = " ".join(error.problems)
        except Exception as error:  # the board would otherwise wait for ever
            logging.getLogger(__name__).exception("The board's request failed")
            reply["error"] = f"An unexpected error occurred ({type(error).__name__}: {error})."
        if plan := self.plan_of(space):
            reply |= self._changes_to_send(space, plan, request["view"])
        self.answered, self.reply = request["id"], json.dumps(reply, separators=(",", ":"))
        if request["action"] == "refresh":
            return self.stamp != self.page_stamp
        return False

    def _handle(self, space: Workspace, request: Data) -> Data:
        action = request["action"]
        if action == "show":
            return {}
        if action == "refresh":
            return self._finish_deferred_work(space)
        if space.is_read_only and action not in QUESTIONS:
            raise NotAllowed
        if space.is_behind and not space.open(space.id):
            raise InputError("This scenario was deleted in another tab.")
        if jobs.is_running(solving.job_key(space)):
            raise InputError("A solve is running, so nothing was changed. Wait for it, or stop it.")
        is_question = action in (*QUESTIONS, "ways")
        self.plan_of(space)
        if request["stamp"] != self.stamp and not self._has_only_reports_since(request["stamp"]):
            if is_question:
                return {"isStale": True}
            raise InputError(saving.CHANGED_ELSEWHERE)
        if action in _HISTORY:
            return self._undo_or_redo(space, action)
        draft = self._draft(space)
        if action in QUESTIONS:
            return {"result": QUESTIONS[action](draft, request)}
        if action == "ways":
            ways = self.ways[request["order"]] = room.ways_to_serve(draft, request["order"])
            return {"result": list(map(way_to_serve, ways))}
        if action == "postpone":
            return {"message": attention.postpone(space)}
        if action == "make room":
            if request["order"] not in self.ways:
                raise InputError("The plan has changed in the meantime. Press Make room again.")
            way = self.ways[request["order"]][request["way"]]
            return self._save(space, draft, commands.make_room(way))
        return self._save(space, draft, EDITS[action](draft, request))

    def _has_only_reports_since(self, stamp: str) -> bool:
        """Drivers' reports that leave every stop in its place do not outdate a request."""
        shown, plan = self.updates.plan, self.plan
        if not (shown and plan and stamp == self.sent_stamp and plan.solver == BY_PHONE):
            return False
        then = shown.scenario.model_copy(update={"progress": plan.scenario.progress})
        return shown.sequences == plan.sequences and record.is_current(then, plan.scenario)

    def _draft(self, space: Workspace) -> Draft:
        plan = self.plan
        if plan is None or not record.is_current(plan.scenario, space.scenario):
            raise InputError(
                "This plan is out of date, so it cannot be edited. "
                "First press Keep the routes or Plan again."
            )
        now = time_now.assumed(space)
        if self.draft is None or self.draft[0] != (self.stamp, now):
            draft = saving.draft_at(plan_cache.problem_of(plan.scenario), plan, now)
            if self.draft is None or self.draft[1].plan is not draft.plan:
                self.ways = {}
            self.draft = (self.stamp, now), draft
        return self.draft[1]

    def _save(self, space: Workspace, draft: Draft, edit: Edit) -> Data:
        if (edit.scenario, list(edit.routes)) == (draft.scenario, draft.sequences):
            return {"message": edit.summary}
        shown, plan_id = self.plan or draft.plan, self.plan_id
        if space.is_example:
            example = space.id
            space.own()
            self.copy_of, plan_id = (space.id, example), space.plan_id
        with space.database.writing():
            saved, plan = saving.save(
                space.store, space.saved, plan_id, draft, edit, plan_cache.problem_of
            )
            space.become(saved)
            self.plan_id, self.stamp = space.plan_id, stamp_of(space, space.plan_id)
        if self.plan_id and not plan.unserved:
            plan_cache.keep(space.store, self.plan_id, plan)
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

    def _undo_or_redo(self, space: Workspace, action: str) -> Data:
        if (target := _HISTORY[action](space.store, space.id)) is None:
            return {"message": f"There is nothing to {action}."}
        made_by = self.plan.solver if self.plan else ""
        if action == "undo" and made_by == record.POSTPONING:
            raise InputError(
                "Orders were moved to the next day. You can bring them back on the Today page."
            )
        record.go_to_plan(space.store, space.id, target)
        space.open(space.id)
        plan = self.plan_of(space)
        is_current = plan and record.is_current(plan.scenario, space.scenario)
        return {
            "message": "Undone." if action == "undo" else "Redone.",
            "warning": ""
            if is_current
            else "That plan is out of date, because its inputs have changed.",
        }

    def _finish_deferred_work(self, space: Workspace) -> Data:
        """Does what an edit left for later: the reasons for unserved orders, and road shapes."""
        known = space.scenario.progress
        if space.date and space.is_behind:
            space.open(space.id)
        self.stamp, edited, self.undrawn = "", self.undrawn, set()
        if (plan := self.plan_of(space)) and plan.scenario.travel.roads:
            routes = tuple(route for route in plan.routes if route.vehicle in edited)
            source = space.roads(plan.scenario)
            if warning := fetch_road_shapes([replace(plan, routes=routes)], source):
                raise InputError(f"The edit is saved. {warning}")
            self.updates.forget(edited)
        return attention.reports_since(space, known)

    def _changes_to_send(self, space: Workspace, plan: Plan, view: Data) -> Data:
        origin = self.copy_of[1] if space.id == self.copy_of[0] else space.id
        update = self.updates.plan_update(plan, origin=origin, dark=widgets.is_dark())
        if update:
            update["postpone"] = attention.postponing_label(space, plan)
            for action, target in _HISTORY.items():
                is_open = not space.is_read_only and plan.solver != BY_PHONE
                update[action] = is_open and target(space.store, space.id) is not None
        self.sent_stamp = self.stamp
        timeline = self.updates.timeline_update(plan, view)
        return {"stamp": self.stamp, "update": update, "timeline": timeline}
