"""Takes each change of her description from its review, through its confirmations, to the watch."""

import contextlib
import threading
import time
from collections.abc import Callable
from typing import Any

from werkzeug.exceptions import NotFound, TooManyRequests

from monitor._editing.edits import Edit, Problem
from monitor._editing.form import SENSOR_TABLES
from monitor._editing.review import Offered, Question, Refusal, Review, ask_for_review
from monitor._editing.saving import Outdated, check_still_true, save, why_unwritable
from monitor._editing.shelf import Record, Shelf
from monitor.errors import InputError
from monitor.service.link import Answer, LinkDown
from monitor.vessel.load import is_undescribed
from monitor.web._review_job import WAIT_S, Job, Restore, Unsaved, require_confirmations
from monitor.web.context import WebContext

_KEPT_JOBS, _MOST_WORKING = 6, 3
_UNDO_TRIES = 3
_IN_THE_DEMO = "The demo's sensors are simulated, and cannot be changed. All else can"


class VesselDesk:
    def __init__(self, context: WebContext) -> None:
        self._context = context
        self._jobs: dict[str, Job] = {}
        self._listing, self._reviewing, self._saving = threading.Lock(), threading.Lock(), threading.Lock()

    def review(self, edits: list[Edit], afresh: bool) -> Job:
        if self._context.demo and (afresh or any(edit.table in SENSOR_TABLES for edit in edits)):
            raise InputError(_IN_THE_DEMO)
        return self._begin(lambda job: self._review(job, edits, afresh), self._reviewing)

    def undo(self, number: int | None) -> Job:
        """It needs no confirmation in any zone, and does not queue behind anybody's review."""
        record = self._to_undo(number)
        return self._begin(lambda job: self._undo(job, record), None)

    def review_restore(self, offered: Offered, restore: Restore) -> Job:
        """Blocks. Saving the job then calls `restore`."""
        with self._reviewing:
            job = Job(outcome=ask_for_review(self._question(restore=offered)), restore=restore)
        if isinstance(job.outcome, Refusal):
            raise InputError(f"This backup cannot be restored. {job.outcome.problem.error}")
        job.done.set()
        with self._listing:
            self._list(job)
        return job

    def has_no_boat(self) -> bool:
        return is_undescribed(self._context.vessel_path) and not self.ask_watch("status").get("limits")

    def job(self, name: str) -> Job:
        if (job := self._jobs.get(name)) is None:
            raise NotFound("That review is no longer kept. Review the change again")
        return job

    def save(self, name: str, relax: bool, in_red: bool) -> Job:
        with self._saving:
            if (job := self._jobs.get(name)) is None:
                raise Unsaved("That review is no longer kept. Review the change again", "review")
            review = job.outcome
            if not (job.done.is_set() and isinstance(review, Review) and job.has_change(review)):
                raise InputError("That review has no change that is ready to be saved")
            if job.saved:
                return job

            def confirmed() -> Answer:
                check_still_true(review, self._context.vessel_path, self._context.data_dir)
                status = self._context.link.ask("status")
                require_confirmations(job, review.relaxes, status["zone"] == "red", relax, in_red)
                return status

            try:
                status = confirmed()
                if job.restore:
                    job.saved = job.restore(review, lambda: confirmed()["zone"] == "red")
                else:
                    self._save(job, review, status, None)
            except Outdated as error:
                raise Unsaved(str(error), "review") from error
        return job

    def ask_watch(self, question: str) -> Answer:
        """Empty if it cannot say."""
        with contextlib.suppress(InputError, LinkDown):
            return self._context.link.ask(question)
        return {}

    def _begin(self, work: Callable[[Job], None], turn: "threading.Lock | None") -> Job:
        if why := why_unwritable(self._context.vessel_path):
            raise InputError(why)
        job = Job()

        def run() -> None:
            try:
                with turn or contextlib.nullcontext():
                    work(job)
            except InputError as error:
                job.outcome = Refusal(Problem(str(error)))
            finally:
                job.outcome = job.outcome or Refusal(Problem("Heelwatch failed. Nothing was changed"))
                job.done.set()

        with self._listing:
            working = sum(not each.done.is_set() for each in self._jobs.values())
            if working >= _MOST_WORKING + (turn is None):
                raise TooManyRequests("Other changes are being worked out. Try again soon", retry_after=10)
            self._list(job)
        threading.Thread(target=run, name="review", daemon=True).start()
        return job

    def _list(self, job: Job) -> None:
        finished = [name for name, each in self._jobs.items() if each.done.is_set()]
        for name in finished[:-_KEPT_JOBS]:
            del self._jobs[name]
        self._jobs[job.name] = job

    def _question(self, **asked: Any) -> Question:
        context, running = self._context, self.ask_watch("boat").get("json")
        return Question(
            vessel_path=str(context.vessel_path.absolute()),
            data_dir=str(context.data_dir.absolute()),
            running=running and running.encode(),
            **asked,
        )

    def _review(self, job: Job, edits: list[Edit], afresh: bool) -> None:
        ports = [port["port"] for port in self.ask_watch("sensors").get("ports", ())]
        job.outcome = ask_for_review(self._question(edits=edits, afresh=afresh, ports=ports))

    def _to_undo(self, number: int | None) -> Record:
        record = Shelf(self._context.data_dir).next_to_undo()
        if record is None:
            raise InputError("There is no change to undo")
        if number not in (None, record.number):
            raise Unsaved(f"Change {number} is not the next to undo: change {record.number} is", "review")
        return record

    def _undo(self, job: Job, record: Record) -> None:
        for tries_left in reversed(range(_UNDO_TRIES)):
            outcome = ask_for_review(self._question(undo=record))
            try:
                if isinstance(outcome, Review):
                    with self._saving:
                        self._to_undo(record.number)
                        self._save(job, outcome, self.ask_watch("status"), record.number)
                job.outcome = outcome
                return
            except Outdated:
                if not tries_left:
                    raise

    def _save(self, job: Job, review: Review, status: Answer, undoes: int | None) -> None:
        context, utc_s = self._context, status["utc_s"] if status.get("clock_trusted") else None
        in_red = status.get("zone") == "red"
        record = save(review, context.vessel_path, context.data_dir, utc_s, in_red=in_red, undoes=undoes)
        until_s = time.monotonic() + WAIT_S
        while (state := self.ask_watch("take_up").get("state")) == "working" and time.monotonic() < until_s:
            time.sleep(0.05)
        job.saved = {"change": record.number, "in_force": state == "done"}
