"""What her baseline period stands for, when it was not measured on the boat in her file. Pure."""

import math

from monitor.stability._evidence import Evidence
from monitor.stability._present import expected_roll_share
from monitor.stability._present_table import PresentTable
from monitor.watch._softening import Softening
from monitor.watch.remembered import Held

_LEAST_SHARE = 0.3
_LIGHTER = 0.03  # of her stiffness
_MEASURED_AFTER_S = 360.0  # a period is then wholly of her new loading


class Baseline:
    """Learnt while she is laden, it is only a share of her stiffness as filed.

    How great a share is known only as well as her loading was. So it is put to the test once she is lighter.
    """

    def __init__(self, held: Held) -> None:
        self.share, self.tested_at_share = held.baseline_share, held.baseline_tested_at_share
        self._period_s: float | None = None
        self._learning = False
        self._lighter_since_s = math.inf

    def follow(
        self, now_s: float, table: PresentTable, evidence: Evidence, roll: Softening, roll_tested: bool
    ) -> float:
        """The share to judge her by now."""
        period_s, before_s = evidence.baseline_period_s, self._period_s
        just_learnt, self._learning, self._period_s = self._learning, period_s is None, period_s
        if roll_tested or period_s is None:
            self.share = self.tested_at_share = 1.0
        elif before_s is not None:
            self.share = min(self.share * max(before_s / period_s, 1.0) ** 2, 1.0)
        elif just_learnt:
            expected = expected_roll_share(table, evidence._replace(baseline_share=1.0))
            self.share = self.tested_at_share = min(max(expected, _LEAST_SHARE), 1.0)
        if self.share == 1:
            return 1.0

        expected = min(expected_roll_share(table, evidence._replace(baseline_share=self.share)), 1.0)
        if expected < self.tested_at_share + _LIGHTER:
            self._lighter_since_s = math.inf
            return self.share
        self._lighter_since_s = min(self._lighter_since_s, now_s)
        # At most, what has left her had never made her softer.
        most = min(self.share * expected / self.tested_at_share, 1.0)
        if roll.stiffness is None or roll.seen_at_s - self._lighter_since_s < _MEASURED_AFTER_S:
            return most
        if (
            measured := expected / max(roll.stiffness.share, 0.01)
        ) > self.share + 2 * roll.stiffness.uncertainty:
            self.share = min(measured, most)
        self.tested_at_share = expected
        return self.share
