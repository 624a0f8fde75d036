"""How long a leg takes, for many departures at once."""

import numpy as np

DAY = 1440


def leg_km(problem, kind, source, target):
    return problem.matrices_of(kind).km[problem.index[source.id], problem.index[target.id]]


def leg_minutes(problem, kind, source, target, leaving):
    leg = problem.index[source.id], problem.index[target.id]
    free_flow = problem.matrices_of(kind).minutes[leg] / kind.speed_factor
    traffic = problem.scenario.travel.timed_traffic
    if traffic is None:
        return np.full(len(leaving), free_flow)
    if traffic.kind == "profile":
        return _through_hourly_speeds(traffic.speeds, free_flow, leaving)
    km = leg_km(problem, kind, source, target)
    if not km:
        return np.full(len(leaving), free_flow)

    def delay(time):
        fixed = traffic.ln_km * np.log(km) + traffic.km2 * km**2
        return np.maximum(0, fixed + (traffic.t + traffic.t_km * km) * time) / kind.speed_factor

    # Leaving later never arrives earlier, even where the delay drops at midnight.
    time = leaving % DAY
    left_over = np.where(leaving < DAY, 0, delay(DAY) - time)
    return free_flow + np.maximum(delay(time), left_over)


def _through_hourly_speeds(speeds, free_flow, leaving):
    days = int((leaving.max(initial=0) + free_flow / min(speeds)) // DAY) + 1
    hours = 60 * np.arange(24 * days + 1)
    covered = 60 * np.cumsum([0, *speeds * days])
    return np.interp(np.interp(leaving, hours, covered) + free_flow, covered, hours) - leaving
