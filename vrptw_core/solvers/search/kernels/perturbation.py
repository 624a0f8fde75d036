"""Changes to ruined routes that no sequence of cheapest insertions would make.

They come between ruin and recreate, when routes have spare time and capacity. Each is made first
and checked afterwards; one that breaks a rule ends the iteration.
"""

from ...jit import inline
from .layout import Instance, State
from .moves.stops import insert_at_random, reverse
from .moves.tails import split_route, try_tail_swap
from .moves.trips import toggle_reload, transfer_trip
from .moves.vehicles import break_up, change_vehicle
from .rng import uniform


@inline
def perturb(inst: Instance, s: State, threshold: float) -> None:
    settings, status = inst.settings[0], s.status[0]
    if uniform(s.status) < settings.swap_rate:
        tolerance = (threshold - status.cost) * uniform(s.status)
        for _ in range(int(settings.swap_tries)):
            if not status.broken:
                try_tail_swap(inst, s, tolerance)
    if not status.broken and uniform(s.status) < settings.split_route_rate:
        split_route(inst, s)
    if not status.broken and uniform(s.status) < settings.change_vehicle_rate:
        change_vehicle(inst, s)
    if not status.broken and settings.multi_trip and uniform(s.status) < settings.reload_rate:
        toggle_reload(inst, s)
    if not status.broken and settings.multi_trip and uniform(s.status) < settings.transfer_rate:
        transfer_trip(inst, s)
    if not status.broken and settings.reverse_rate and uniform(s.status) < settings.reverse_rate:
        reverse(inst, s)
    if not status.broken and status.resizes:
        if uniform(s.status) < settings.break_up_rate:
            break_up(inst, s)
        elif uniform(s.status) < settings.add_vehicle_rate:
            # Greedy insertion would always prefer a larger vehicle to an additional one.
            insert_at_random(inst, s, 1, True)
    draw = uniform(s.status)
    if not status.broken and draw < settings.new_route_rate + settings.random_insert_rate:
        is_new_route = draw < settings.new_route_rate + settings.random_insert_rate / 2
        insert_at_random(inst, s, 1 if draw < settings.new_route_rate else 4, is_new_route)
