"""Where all machines share one calendar and all work may pause, working time is a plain shop."""

from dataclasses import replace

import numpy as np

from ..graph.arrays import Ticks, ticks
from ..graph.general.calendars import Calendars
from ..graph.problem import Problem


class WorkingTime:
    """The problem on a clock that stands still while the shop is closed.

    Both have the same solutions, and rank them alike by makespan.
    """

    def __init__(self, problem: Problem, calendars: Calendars) -> None:
        self._calendars, self._calendar = calendars, calendars.of[problem.option_machine[0]]
        self.problem = replace(
            problem,
            features=problem.features - {"calendars"},
            calendars=None,
            job_lead=self._all_worked(problem.job_lead),
            machine_lead=self._all_worked(problem.machine_lead),
        )

    @staticmethod
    def suits(problem: Problem) -> bool:
        # Transport, waits and operations of no length go on while the shop is closed.
        return bool(
            problem.calendars is not None
            and not np.ptp(problem.calendars.of[problem.option_machine])
            and not problem.features & {"transport", "waits", "resources", "constraints"}
            and problem.option_pausable.all()
            and problem.option_duration.all()
        )

    @classmethod
    def of(cls, problem: Problem) -> "WorkingTime | None":
        return cls(problem, problem.calendars) if problem.calendars and cls.suits(problem) else None

    def wall(self, worked: int) -> int:
        """Return when this much working time has passed."""
        return self._calendars.advance(self._calendar, 0, worked)

    def worked(self, wall: int) -> int:
        """Return the working time up to a point on the wall clock."""
        return self._calendars.open_time(self._calendar, wall) if wall >= 0 else -1

    def _all_worked(self, times: Ticks) -> Ticks:
        distinct, places = np.unique(times, return_inverse=True)
        return ticks([self.worked(time) for time in distinct.tolist()])[places]
