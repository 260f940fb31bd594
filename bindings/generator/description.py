"""The fields of dc_options and dc_stats, in order. New ones go at the end.

After a change, run bindings/generate. The sentences appear in every language, so they name other
options in words.
"""

from field import Field, Kind, Range
from header import HEADER, parse
from tree import Tree

LIMITS = parse(Tree().read(HEADER)).constants

# In dc_options, the matrix and the distance callback stand between these and the later options.
FIRST_OPTIONS = [
    Field("objective", Kind.CHOICE, "The cost to keep low.", default=None, in_history=True),
    Field("strategy", Kind.CHOICE, "Decides when centers move.", default="DC_CERTIFIED"),
    Field(
        "metric",
        Kind.CHOICE,
        "How far a point is from a site.",
        default="DC_EUCLIDEAN",
        in_history=True,
    ),
    Field(
        "sites", Kind.CHOICE, "Where a center may open.", default="DC_SITES_SEEN", in_history=True
    ),
    Field(
        "dimension",
        Kind.SIZE,
        "The number of coordinates in a position.",
        default=None,
        range=Range(1, LIMITS["DC_MAX_DIMENSION"]),
        in_history=True,
    ),
    Field(
        "k",
        Kind.SIZE,
        "The number of centers. Required for k-center and k-median.",
        in_history=True,
    ),
    Field(
        "proof_limit",
        Kind.LIMIT,
        "Past this many points the lower bound may be an estimate.",
        default=4096,
    ),
    Field(
        "beta",
        Kind.REAL,
        "How many times the optimum the cost may be before centers move.",
        default=1.1,
        range=Range(least=1),
    ),
    Field(
        "epsilon",
        Kind.REAL,
        "The slack of the competitive and hybrid strategies: above 0, and at most 1, or 0.5 for "
        "k-center.",
        default=0.25,
    ),
    Field(
        "opening_cost",
        Kind.REAL,
        "What facility location pays for a center whose site has no cost of its own.",
        range=Range(),
        in_history=True,
    ),
    Field("seed", Kind.SEED, "The same seed and calls give the same results."),
]

LATER_OPTIONS = [
    Field(
        "move_cost",
        Kind.REAL,
        "The price of one opening or closing. The engine then aims at the least sum of the steps' "
        "costs plus this times the recourse. Beta stays the ceiling on any one step, so raise it "
        "too. Certified only.",
        range=Range(),
    ),
    Field(
        "penalty",
        Kind.REAL,
        "The most that a point pays for each unit of weight. With it, a matrix or a distance "
        "function may give infinity for no route.",
        range=Range(zero_is_none=True),
        in_history=True,
    ),
    Field(
        "radius",
        Kind.REAL,
        "A point this near a center pays nothing, and any other pays the penalty. So k-median "
        "becomes maximal coverage, and facility location set cover. Certified only, and not for "
        "k-center.",
        range=Range(zero_is_none=True),
        in_history=True,
    ),
    Field(
        "outliers",
        Kind.COUNT,
        "How many of the farthest points are left out of the cost. Certified k-center only.",
        range=Range(most=LIMITS["DC_MAX_COUNT"]),
        history_refusal="a history allows no outliers",
    ),
    Field(
        "departed_limit",
        Kind.LIMIT,
        "The most sites that are kept after their points have left. For the competitive and hybrid "
        "strategies, where the sites are those seen.",
        default=65536,
        since="0.2.0",
    ),
    Field(
        "forget",
        Kind.FLAG,
        "Keeps nothing of a deleted point but a center that stands there. Certified only, and not "
        "with a move cost.",
        history_refusal="a history records every point, and so cannot forget",
        since="0.2.0",
    ),
    Field(
        "deferred",
        Kind.FLAG,
        "An update moves a center only if it must to be feasible, and leaves repairs pending. "
        "Certified only, and not while forgetting.",
        since="0.2.0",
    ),
]

OPTIONS = FIRST_OPTIONS + LATER_OPTIONS
NUMERIC_OPTIONS = [option for option in OPTIONS if option.kind is not Kind.CHOICE]
NOT_IN_HISTORY = [option for option in OPTIONS if not option.in_history]

STATS = [
    Field("proof", Kind.CHOICE, "What the lower bound proves.", default=None),
    Field("points", Kind.TOTAL, "The live points."),
    Field("sites", Kind.TOTAL, "The sites available now."),
    Field("centers", Kind.TOTAL, "The open centers."),
    Field("steps", Kind.TOTAL, "The successful calls that changed the input."),
    Field("recourse", Kind.TOTAL, "Openings plus closings so far."),
    Field("cost", Kind.REAL, "Of the open centers on the live points, opening costs included."),
    Field("lower_bound", Kind.REAL, "On the best cost over the sites available now."),
    Field(
        "guarantee", Kind.REAL, "The factor aimed at: beta, or the competitive strategy's bound."
    ),
    Field(
        "fractional_recourse",
        Kind.REAL,
        "How far the fractional solution of the competitive and hybrid strategies has moved.",
    ),
    Field("unserved", Kind.TOTAL, "The points that pay the penalty."),
    Field(
        "retired_sites",
        Kind.TOTAL,
        "The sites dropped so far to keep within the departed limit. The bound on recourse holds "
        "only while this is 0.",
        since="0.2.0",
    ),
    Field("repairs", Kind.TOTAL, "The certified strategy's searches for moves.", since="0.2.0"),
    Field("last_move", Kind.CHOICE, "Why centers last moved.", default=None, since="0.2.0"),
    Field("pending", Kind.FLAG, "Whether deferred work is left.", since="0.2.0"),
]
