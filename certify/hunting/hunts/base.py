"""What all hunts share: numbered trials, run on a pool, checked, and saved."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from math import isfinite
from typing import Any

from certify.answers.certificate import Certificate, Json
from certify.hunting.hunts.progress_file import ProgressFile
from certify.parallel.workers import open_pool
from certify.values.budget import Budget
from certify.values.errors import LimitReached


class Hunt(ABC):
    """Trials 0 to `trials` − 1, or endlessly many. A task has its trial's `number`."""

    def __init__(self, trials: int | None, budget: Budget) -> None:
        self.trials, self.budget = trials, budget
        self.finished: set[int] = set()
        self.resumed = self.refused = self.workers = 0
        self.cpu_seconds = 0.0
        self.stopped = ""
        self._counted_any = False

    @staticmethod
    @abstractmethod
    def work(task: Any, /) -> Json:
        """Run one trial, on a worker."""

    @abstractmethod
    def tasks(self) -> Iterator[Any]:
        """The unfinished trials in order; None while the next one waits for an earlier one."""

    @abstractmethod
    def admit(self, number: int, outcome: Json) -> bool:
        """Check an outcome, and if it is sound, count it."""

    @property
    @abstractmethod
    def certificate(self) -> Certificate:
        """The best so far."""

    @property
    @abstractmethod
    def satisfied(self) -> bool:
        """Whether what was sought has been found."""

    @abstractmethod
    def status(self) -> str:
        """A few words for the progress line."""

    @property
    def ran_nothing(self) -> bool:
        """Whether trials were needed, and not even a part of one counts."""
        return not self._counted_any and self.trials != 0 and not self.satisfied

    def to_save(self, outcome: Json) -> Json:
        """The part of a sound outcome that a later run needs."""
        return outcome

    def give_up(self, number: int) -> None:
        """Go on without a trial whose outcome was refused."""
        self.refused += 1

    def run(
        self,
        progress: ProgressFile,
        workers: int | None,
        scheduler: str | None,
        on_best: Callable[[Certificate], None],
    ) -> None:
        """Take up the saved trials, then run the rest. Any limit leaves the best so far."""
        for number, outcome in progress.saved():
            if number >= 0 and (self.trials is None or number < self.trials):
                self._take(number, outcome)
        self.resumed = len(self.finished)
        on_best(self.certificate)
        if self.satisfied or self.resumed == self.trials:
            return
        try:
            if not self.budget.expired():
                self._run_rest(progress, workers, scheduler, on_best)
            if not self.satisfied:
                self.budget.check()
        except LimitReached as limit:
            self.stopped = "" if len(self.finished) == self.trials else str(limit)
        except KeyboardInterrupt:
            self.stopped = "interrupted"

    def _run_rest(
        self,
        progress: ProgressFile,
        workers: int | None,
        scheduler: str | None,
        on_best: Callable[[Certificate], None],
    ) -> None:
        with open_pool(workers, scheduler) as pool:
            self.workers = pool.size
            for task, outcome in pool.run(self.work, self.tasks(), self.budget):
                before = self.certificate
                # Only the time limit cuts a trial short. Later trials would wait for it for ever.
                complete = isinstance(outcome, dict) and outcome.get("finished")
                if (complete or self.budget.expired()) and self._take(task.number, outcome):
                    progress.save(task.number, self.to_save(outcome))
                else:
                    self.give_up(task.number)
                if self.certificate is not before:
                    on_best(self.certificate)
                self.budget.report(self.status())
                self.workers = max(self.workers, pool.size)
                if self.satisfied:
                    return

    def _take(self, number: int, outcome: object) -> bool:
        if number in self.finished or not isinstance(outcome, dict):
            return False
        if not is_measure(outcome.get("cpu")) or not self.admit(number, outcome):
            return False
        self.cpu_seconds += outcome["cpu"]
        self._counted_any = True
        if outcome.get("finished"):
            self.finished.add(number)
        return True


def is_measure(value: object) -> bool:
    return isinstance(value, float) and isfinite(value) and value >= 0
