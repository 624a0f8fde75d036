"""Changes to ruined routes that no run of cheapest insertions would make.

They come between ruin and recreate, when routes have time and room to spare. Each is made without
looking and then checked; one that breaks a rule ends the iteration.
"""

from ...jit import inline
from .layout import Instance, State
from .moves.stops import place_blindly, reverse
from .moves.tails import split_route, try_tail_swap
from .moves.trips import toggle_reload, transfer_trip
from .moves.vehicles import break_up, refit
from .rng import uniform


@inline
def perturb(inst: Instance, s: State, threshold: float) -> None:
    settings, status = inst.settings[0], s.status[0]
    if uniform(s.status) < settings.swap_rate:
        tolerance = (threshold - status.cost) * uniform(s.status)
        for _ in range(int(settings.swap_tries)):
            if not status.broken:
                try_tail_swap(inst, s, tolerance)
    if not status.broken and uniform(s.status) < settings.divide_rate:
        split_route(inst, s)
    if not status.broken and uniform(s.status) < settings.refit_rate:
        refit(inst, s)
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
            # A larger vehicle is always cheaper at first than one more.
            place_blindly(inst, s, 1, True)
    draw = uniform(s.status)
    if not status.broken and draw < settings.open_rate + settings.blind_rate:
        is_new_route = draw < settings.open_rate + settings.blind_rate / 2
        place_blindly(inst, s, 1 if draw < settings.open_rate else 4, is_new_route)
