"""Takes an uploaded backup through the review and the confirmations of any other change, to the watch."""

import contextlib
import threading
from collections.abc import Callable
from typing import Any

from flask import request

from monitor._backup.reader import Backup
from monitor._backup.restore import refuse_other_kind, stage_restore, unpack_to_review
from monitor._editing.review import Review
from monitor._editing.saving import confirmations, with_limits
from monitor._editing.wording import summary
from monitor._swap import Swap
from monitor.errors import InputError
from monitor.limits_cache import CACHE_FILE
from monitor.logbook._origin import is_simulated
from monitor.service.link import Answer, LinkDown
from monitor.web._review_job import Unsaved
from monitor.web._uploads import require_room, save_upload
from monitor.web._vessel_desk import VesselDesk
from monitor.web.context import WebContext

_WAITS_S = 15 * 60.0


class Restoring:
    """One upload. While it waits for an answer nothing of it is staged, so it holds up no change or undo.

    The upload is then open but has no name, so that a kill leaves none of it on the card.
    """

    def __init__(self, context: WebContext, desk: VesselDesk) -> None:
        self._context, self._desk = context, desk
        self._held = contextlib.ExitStack()
        self._backup: Backup | None = None
        self._in_use = threading.RLock()

    def receive(self) -> Answer:
        """The request's body. Raises Unsaved if it must be confirmed."""
        try:
            with self._swap() as swap:
                backup = self._opened(swap)
                if self._desk.has_no_boat():
                    return self._carry_out(swap, backup, None, lambda: False)
                offered = unpack_to_review(backup, swap.scratch() / "reviewed", self._check_mark)
                job = self._desk.review_restore(offered, self._confirmed)
            return self._desk.save(job.name, relax=False, in_red=False).told()
        except Unsaved:
            self._wait()
            raise
        except BaseException:
            self.let_go()
            raise

    def let_go(self) -> None:
        with self._in_use:
            self._backup = None
            self._held.close()

    def _wait(self) -> None:
        timer = threading.Timer(_WAITS_S, self.let_go)
        timer.daemon = True
        timer.start()
        self._held.callback(timer.cancel)

    def _opened(self, swap: Swap) -> Backup:
        save_upload(upload := swap.scratch() / "upload.zip")
        self._backup = backup = self._held.enter_context(Backup(upload, "The file"))
        upload.unlink()
        require_room(self._context.data_dir, backup.unpacked_bytes)
        return backup

    def _confirmed(self, review: Review, is_red: Callable[[], bool]) -> Answer:
        with self._in_use:
            if self._backup is None:
                raise Unsaved("That backup is no longer kept. Send it again", "review")
            with self._swap() as swap:
                require_room(self._context.data_dir, self._backup.unpacked_bytes)
                return self._carry_out(swap, self._backup, review, is_red)

    def _carry_out(
        self, swap: Swap, backup: Backup, review: Review | None, is_red: Callable[[], bool]
    ) -> Answer:
        context = self._context
        restored = stage_restore(backup, swap, context.data_dir, context.vessel_path, self._check_mark)
        if review and review.cache is not None:
            swap.put(context.data_dir / CACHE_FILE, review.cache)
        in_red = is_red()  # again, since a large log takes minutes
        text = f"Restored {restored.boat} from a backup of {restored.made_utc[:10]}"
        text += f"{confirmations(bool(review and review.relaxes), in_red)}. {'. '.join(restored.notes)}"
        detail: dict[str, Any] = {
            "made_utc": restored.made_utc[:20],
            "in_red": in_red,
            "confirmed_in_red": in_red,
            "from": request.remote_addr,
        }
        if review and (review.changes or any(row.before != row.after for row in review.limits)):
            text, detail = with_limits(f"{text}. {summary(review.changes, review.limits)}", detail, review)
        swap.commit([("restore", text, detail)])
        self.let_go()
        with contextlib.suppress(LinkDown):  # the watch finds it by itself
            context.link.ask("start_afresh")
        return restored._asdict()

    def _swap(self) -> Swap:
        return Swap(self._context.data_dir, self._context.vessel_path.parent)

    def _check_mark(self, simulated: bool) -> None:
        refuse_other_kind(simulated, self._context.demo or is_simulated(self._context.data_dir))
        if self._context.demo:
            raise InputError("The demo's boat comes from its scenario, so it restores nothing")
