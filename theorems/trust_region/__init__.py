"""The basic trust-region method, to which `lemmacheck audit minimiser` holds a run. It is from none of the papers."""

from verify import Paper

PAPER = Paper(
    key="trust-region",
    title="The basic trust-region method",
    short_title="Basic trust region",
    is_supplement=True,
    main_claims=("trust-region/theorem-2",),
    results=("Lemma 1", "Theorem 2"),
    notes=(
        "This is our own statement of the textbook method, broad enough for its common variants. The step may be "
        "inexact and overshoot the radius, any step that lowers $f$ may be taken, and the next radius may follow the "
        "step's length.",
    ),
)
