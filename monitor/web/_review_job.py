"""A reviewed change or restore, and the confirmations that it waits for."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec

from monitor._editing.review import Refusal, Review
from monitor.errors import InputError
from monitor.service.link import Answer

WAIT_S = 4.0  # before a phone is told to ask again

# Its second argument checks the confirmations again, and says whether she is in red.
Restore = Callable[[Review, Callable[[], bool]], Answer]


class Unsaved(InputError):
    """`needs` is what the phone must do first: review again, or confirm what is `shown`."""

    def __init__(self, message: str, needs: str, shown: Answer | None = None) -> None:
        super().__init__(message)
        self.needs, self.shown = needs, shown or {}


@dataclass
class Job:
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    done: threading.Event = field(default_factory=threading.Event)
    outcome: Review | Refusal | None = None
    asked_in_red: bool = False
    saved: Answer | None = None
    restore: Restore | None = None

    def has_change(self, review: Review) -> bool:
        return self.restore is not None or review.after != review.before

    def told(self) -> Answer:
        outcome = self.outcome if self.done.wait(WAIT_S) else None
        if isinstance(outcome, Refusal):
            return {"review": self.name, "state": "refused", **msgspec.to_builtins(outcome.problem)}
        if outcome is None:
            return {"review": self.name, "state": "working"}
        shown = {key: getattr(outcome, key) for key in ("changes", "limits", "relaxes", "warnings", "advice")}
        state = "saved" if self.saved else "ready" if self.has_change(outcome) else "unchanged"
        return {"review": self.name, "state": state, **msgspec.to_builtins(shown), **(self.saved or {})}


def require_confirmations(job: Job, relaxes: bool, is_red: bool, relax: bool, in_red: bool) -> None:
    """The second cannot be given before it has been asked for. Any restore could put out a red."""
    what = "restoring this backup" if job.restore else "this change"
    if relaxes and not relax:
        raise Unsaved(f"{what.capitalize()} relaxes her limits. Confirm it with relax", "relax", job.told())
    if (relaxes or job.restore) and is_red and not (in_red and job.asked_in_red):
        job.asked_in_red = True
        harm = "relaxes her limits" if relaxes else "could hide that"
        raise Unsaved(f"She is in red, and {what} {harm}. Confirm it with in_red", "in_red", job.told())
