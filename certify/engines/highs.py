"""HiGHS, the solver in floats that guides several searches. It is slow to import."""

import highspy


class _OneThread(highspy.Highs):
    """HiGHS searches otherwise with more threads, and one input must give one certificate.

    Each calling thread has a pool, which the first solve sizes, and a solve that asks for another
    size is refused. So we drop the pool before a solve, in case the user's program has made one,
    and afterwards, so that it can make its own. That takes a few microseconds.
    """

    def run(self) -> highspy.HighsStatus:
        self.resetGlobalScheduler(True)
        try:
            return super().run()
        finally:
            self.resetGlobalScheduler(True)


def silent_highs(**options: float | str) -> highspy.Highs:
    """An empty solver that prints nothing, and whose answers do not depend on the cores."""
    highs = _OneThread()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    return highs
