"""A solve that ends as soon as it has reached a test's goal, since its best plan never worsens."""

from vrptw_core import solve


def solve_until(scenario, is_goal, **options):
    reached = []
    return solve(
        scenario,
        on_progress=lambda progress: reached.append(is_goal(progress.plan)),
        should_stop=lambda: any(reached),
        explain=False,
        **options,
    )
