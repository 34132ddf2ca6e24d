"""HiGHS, the solver in floats that guides several searches. It is slow to import."""

import highspy


def silent_highs(**options: float | str) -> highspy.Highs:
    """An empty solver that prints nothing.

    Never set "threads": HiGHS refuses to run if an earlier solve sized its pool otherwise.
    """
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    for name, value in options.items():
        highs.setOptionValue(name, value)
    return highs
