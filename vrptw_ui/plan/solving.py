"""Starting a solve, watching it, and saying where the plan stands."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from vrptw_core import InputError, Plan, Progress, build_problem, solve
from vrptw_core.files.exports import FORMATS, NEED_COORDINATES
from vrptw_core.model.units import Units, counted
from vrptw_core.solvers import DEFAULT_SOLVER, SOLVERS
from vrptw_core.travel.roads import ServiceError, road_shapes
from vrptw_core.views.charts import objective_title, progress_chart
from vrptw_core.views.report import plan_report

from .. import jobs, plans, solver_form, widgets
from ..workspace import Workspace

_LIMITS = {
    0: "Until it stops improving",
    **{s: f"{s} seconds" for s in (2, 5, 10, 30)},
    60: "1 minute",
    300: "5 minutes",
    1800: "30 minutes",
}
_CHECKPOINT_SECONDS = 5


@dataclass
class _SoFar:
    plan: Plan
    trace: list[tuple[float, float]] = field(default_factory=list)


def job_key(space: Workspace) -> str:
    return f"solve-{space.id}"


def start(
    space: Workspace,
    *,
    solver: str = DEFAULT_SOLVER,
    seconds: float | None = None,
    parameters: Mapping[str, object] | None = None,
    only_fit_in: bool = False,
) -> None:
    """`only_fit_in` keeps the last plan's routes, and only inserts what they lack."""
    space.own()
    scenario, store, key, roads = space.scenario, space.store, space.id, space.roads(space.scenario)
    last = [stored.routes for plan_id in store.plan_ids(key)[:1] if (stored := store.plan(plan_id))]
    seed = time.time_ns() % 2**31  # so that solving again can find something new

    def work(job: jobs.Job) -> None:
        checkpoint, saved_at, saved_rank = None, 0.0, None

        def fetching(done: float) -> None:
            job.text, job.fraction = "Fetching road distances", done
            if job.should_stop():
                raise InputError("Stopped. The roads fetched so far are kept for next time.")

        def note(progress: Progress) -> None:
            nonlocal checkpoint, saved_at, saved_rank
            plan, trace = progress.plan, job.partial.trace if job.partial else []
            unserved = f", {len(plan.unserved):,} unserved" * bool(plan.unserved)
            job.text = f"Solving: best so far {Units(scenario).objective(plan.objective)}{unserved}"
            job.fraction = progress.fraction
            job.partial = _SoFar(
                plan, [*trace[:: 1 + len(trace) // 400], (progress.seconds, plan.objective)]
            )
            if progress.seconds > saved_at + _CHECKPOINT_SECONDS and plan.rank != saved_rank:
                saved_rank = plan.rank  # kept in case the server dies
                unfinished = replace(plan, solver="an unfinished solve", seconds=progress.seconds)
                checkpoint, saved_at = (
                    store.add_plan(key, unfinished, replacing=checkpoint),
                    progress.seconds,
                )

        problem = (
            build_problem(scenario, roads=roads, on_progress=fetching)
            if roads
            else plans.problem_of(scenario)
        )
        job.text = (
            "Solving"
            if SOLVERS[solver].is_prepared()
            else "Compiling the solver, which happens once"
        )
        plan = solve(
            problem,
            solver=solver,
            seconds=seconds,
            iterations=0 if only_fit_in else None,
            seed=seed,
            workers=jobs.fair_share_of_cores(),
            parameters=parameters,
            start=last[0] if last else (),
            on_progress=note,
            should_stop=job.should_stop,
        )
        job.partial = _SoFar(plan)
        plans.save(store, key, plan, replacing=checkpoint)
        job.partial, job.text = None, "Drawing the routes"
        try:
            road_shapes(plan, roads)
        except ServiceError as error:
            raise InputError(
                f"The plan is saved, but some legs are drawn straight. {error}"
            ) from error

    jobs.start(job_key(space), "Preparing", work)


def controls(space: Workspace) -> None:
    scenario, refused = space.scenario, solver_form.refusals(space.scenario)
    name = st.session_state.get("solver", DEFAULT_SOLVER)
    st.space("stretch")
    with st.popover(f"Solver: {name}", key=f"solvers-{name}"):
        _choose_solver(name, refused)
    with st.popover("Options", icon=":material/tune:"):
        seconds = st.selectbox(
            "Time limit",
            _LIMITS,
            format_func=_LIMITS.__getitem__,
            key="limit",
            persist_state="session",
        )
        parameters = solver_form.parameters(SOLVERS[name], "plan")
    is_idle = bool(scenario.orders and scenario.depots) and not jobs.is_running(job_key(space))
    why_not = widgets.text(refused[name]) if name in refused else None
    if st.button(
        "Solve",
        type="primary",
        icon=":material/play_arrow:",
        disabled=not is_idle or bool(why_not),
        help=why_not,
    ):
        start(space, solver=name, seconds=seconds or None, parameters=parameters)
        st.rerun()
    plan = space.plan
    with st.popover("Download", icon=":material/download:", disabled=plan is None):
        if plan:
            downloads(plan)


def _choose_solver(chosen: str, refused: Mapping[str, str]) -> None:
    for name, solver in SOLVERS.items():
        with st.container(horizontal=True, vertical_alignment="center", width=560, wrap=False):
            st.button(
                name,
                width=90,
                type="primary" if name == chosen else "secondary",
                disabled=name in refused,
                on_click=st.session_state.update,
                args=({"solver": name},),
            )
            st.caption(widgets.text(refused.get(name, solver.summary)))


def downloads(plan: Plan, key: str = "plan") -> None:
    name = plan.scenario.name or "plan"
    for suffix, form in FORMATS.items():
        if plan.scenario.on_globe or suffix not in NEED_COORDINATES:
            file = f"{name}{'-drivers' * (suffix == '.html')}{suffix}"
            widgets.download(
                form.label,
                partial(form.write, plan),
                file,
                mime=form.mime,
                type="tertiary",
                key=key + suffix,
            )
    widgets.download(
        "Report for stakeholders",
        partial(plan_report, plan),
        f"{name}-report.html",
        type="tertiary",
        key=f"{key}-report",
    )


def status(space: Workspace) -> None:
    job, plan, scenario = jobs.watch(job_key(space), _show_so_far), space.plan, space.scenario
    if (
        job
        and isinstance(job.error, ServiceError)
        and st.button("Use the estimate instead", type="primary")
    ):
        space.change(scenario.replace(travel=scenario.travel.replace(roads=None)))
        start(space)
        st.rerun()
    if job and job.error and job.partial:
        with st.popover("Download the plan that could not be saved"):
            downloads(job.partial.plan, "unsaved")
    if jobs.is_running(job_key(space)):
        return
    if plan is None:
        st.info(f"{counted(len(scenario.orders), 'order')} to plan. Press Solve.")
    elif not plans.is_current(plan, scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                "This plan is out of date: its inputs have changed since it was made.",
                icon=":material/history:",
            )
            fit_in = st.button(
                "Fit the changes in", help="Keeps the routes, and moves as little as possible."
            )
            if st.button("Plan again", type="primary") or fit_in:
                start(space, only_fit_in=fit_in)
                st.rerun()


def _show_so_far(so_far: _SoFar) -> None:
    if so_far.trace:
        widgets.chart(
            progress_chart({"": so_far.trace}, objective_title(so_far.plan), 170), "so-far"
        )
