"""The parameters of the search that users can set."""

from ..interface import Parameter

PARAMETERS = (
    Parameter(
        name="mean_removed",
        help="The average number of visits removed per iteration.",
        default=13,
        low=2,
        high=100,
    ),
    Parameter(
        name="max_string",
        help="The maximum number of consecutive visits removed from a route.",
        default=10,
        low=1,
        high=100,
    ),
    Parameter(
        name="neighbours",
        help="The number of nearby visits next to which a visit is tried.",
        default=14,
        low=1,
        high=200,
    ),
    Parameter(
        name="blink_rate",
        help="The share of positions that are skipped at random during an insertion.",
        default=0.01,
        high=0.9,
    ),
    Parameter(
        name="swap_rate",
        help="The share of iterations in which two routes try to swap their last stops.",
        default=1.0,
    ),
    Parameter(
        name="start_temperature",
        help="How much worse an accepted plan may be at the start, in typical leg costs.",
        default=2.0,
        low=1e-6,
        high=1000,
    ),
    Parameter(
        name="end_temperature",
        help="How much worse an accepted plan may be at the end, in typical leg costs.",
        default=0.05,
        low=1e-6,
        high=1000,
    ),
)
