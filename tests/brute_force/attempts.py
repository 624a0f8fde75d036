"""Many attempts at driving one route, side by side in arrays."""

import numpy as np

SLACK = 1e-7


class Attempts(dict):
    """Arrays of one length, by name. Each position is a departure with its choices so far."""

    __getattr__ = dict.__getitem__

    @classmethod
    def leaving_at(cls, departure, holds):
        zero = np.zeros(len(departure))
        sums = ("driving", "waiting", "late", "margin", "lunches", "since_rest", "to_drive")
        return cls(
            dict.fromkeys(sums, zero) | holds,
            departure=departure,
            time=departure,
            start=departure,
            break_began=departure,
            before_early_break=zero + np.inf,
        )

    @property
    def count(self):
        return len(self["time"])

    def but(self, changes=(), **more):
        return Attempts({**self, **dict(changes), **more})

    def but_later(self, minutes):
        return self.but(time=self.time + minutes)

    def where(self, wanted):
        if wanted.all():
            return self
        kept = wanted.nonzero()[0]
        return Attempts({name: values[kept] for name, values in self.items()})


def joined(groups):
    filled = [group for group in groups if group.count] or groups[:1]
    if len(filled) == 1:
        return filled[0]
    return Attempts({name: np.concatenate([g[name] for g in filled]) for name in filled[0]})
