"""One pass of the alarm loop: samples in, pins driven, and only then the log and the other screens."""

import logging
import math
import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from msgspec.structs import replace

from monitor.clock import Clock
from monitor.logbook.writer import Logbook
from monitor.outputs.gpio import Panel
from monitor.sensors.samples import ImuSample, Sample, Source
from monitor.service.journal import Journal
from monitor.service.keeper import Keeper
from monitor.status.values import Status
from monitor.watch import alerts
from monitor.watch.alerts import Alert
from monitor.watch.annunciator import SILENCE_S, Annunciator
from monitor.watch.button import Button, next_brightness
from monitor.watch.kernel import Verdict
from monitor.watch.pipeline import PASS_S
from monitor.watch.summary import Judgement

WAIT_FOR_LIMITS = "Wait for her limits, and use the Stability Notice"
FIGURES_LAST_S = 2.5 * PASS_S  # so every third pass: no screen shows them more often
_ASIDES_TO_FIGURES = 3.5  # notices, and what is saved, last this many times as long: nine passes


class Watch:
    """`boat` is why there is none, when the vessel file cannot be used: that shows as a lasting fault."""

    def __init__(
        self, boat: Keeper | str, panel: Panel, logbook: Logbook, clock: Clock, sources: Sequence[Source] = ()
    ) -> None:
        self.clock, self.panel, self.logbook = clock, panel, logbook
        self.keeper = None if isinstance(boat, str) else boat
        self.pipeline = self.keeper.pipeline if self.keeper else None
        self.annunciator = self.pipeline.annunciator if self.pipeline else Annunciator(clock.now_s())
        self.lock = threading.Lock()  # held for a pass or a command, neither of which waits on anything
        self.peaks_reset_s = clock.now_s()
        # What others hang on the loop. None of it may block, and none of it can reach a lamp.
        self.listeners: list[Callable[[Status], None]] = []
        self.notice_sources: list[Callable[[], str | None]] = [logbook.notice]
        self.fault_sources: list[Callable[[], Alert | None]] = []  # these can only take green away
        self.demo_state: Callable[[], dict[str, Any]] | None = None
        self._no_boat = alerts.unready(
            "vessel", "Correct the vessel file", boat if isinstance(boat, str) else ""
        )
        self.sources = sources
        self.figures_last_s = 0.0  # for this long a status may stand, while only its figures change
        self._in_full_at_s = -math.inf
        self._asides: dict[str, Any] = {}
        self._devices: list[str] = []
        self._gist: tuple[object, ...] = ()
        self._unlogged: deque[tuple[list[ImuSample | None], float | None]] = deque(maxlen=8)  # with the load
        self._button = Button()
        self._journal = Journal(logbook)
        self._broken: str | None = None
        self.status = self._decide(clock.now_s())

    def step(self, samples: Iterable[Sample] = ()) -> Status:
        """The caller holds `lock`."""
        pipeline = self.pipeline
        added = [pipeline.add(sample) for sample in samples] if pipeline else []
        now_s = self.clock.now_s()
        self._obey_button(now_s)
        # A command brings no samples, and its answer must show what it did.
        in_full = not added or now_s - self._in_full_at_s >= _ASIDES_TO_FIGURES * self.figures_last_s
        if pipeline is None:
            status = self._decide(now_s)
            self.panel.show(now_s, self.annunciator.signal(now_s))
        else:
            judgement = pipeline.judge(now_s, self._other_faults())
            self.panel.show(now_s, self.annunciator.signal(now_s))
            self._unlogged.append((added, pipeline.senses.present_load_t))
            in_full |= self._is_news(judgement)
            if not in_full and now_s - self.status.time_s < self.figures_last_s:
                return self.status
            status = pipeline.spell_out(judgement)
        try:
            # Other threads read `self.status` at any moment, so it is only ever replaced whole.
            self.status = status = self._completed(status, in_full)
            self._tell_others(status, in_full)
            if in_full:
                self._in_full_at_s = now_s
        except Exception as error:
            if self._broken is None:
                logging.exception("The log or another screen failed. The lamps and buzzer still work.")
            self._broken = f"The log or another screen has failed: {error!r}"
            self.status = replace(status, outputs=self.panel.pins, notices=(*status.notices, self._broken))
        return self.status

    def explain(self, action: str, reason: str) -> None:
        """Why there is still no boat. The caller holds `lock`."""
        self._no_boat = alerts.unready("vessel", action, reason)
        self.status = self._decide(self.clock.now_s())

    def take_on(self, keeper: Keeper) -> None:
        """Her limits have come. The caller holds `lock`."""
        self.keeper, self.pipeline, self.annunciator = keeper, keeper.pipeline, keeper.pipeline.annunciator
        self._in_full_at_s = -math.inf
        self._journal = Journal(self.logbook)

    def silence(self, by: str) -> None:
        sound = self.annunciator.sound
        if self.annunciator.acknowledge(self.clock.now_s()):
            lasting = f"silenced for {SILENCE_S:.0f} s" if sound == "red" else "acknowledged"
            self.note("silence", f"The {sound} alarm was {lasting} from {by}", {"alarm": sound, "by": by})

    def dim(self, brightness: float) -> None:
        self.annunciator.brightness = brightness
        self.note("dimmer", f"Lamps set to {brightness:.0%}", {"brightness": brightness})

    def note(self, kind: str, text: str, detail: dict[str, Any] | None = None) -> None:
        self.logbook.add_event(self.clock.now_s(), kind, text, detail)

    def _obey_button(self, now_s: float) -> None:
        gesture = self._button.update(now_s, self.panel.button_down, self.status.zone, self.status.sounding)
        if gesture == "acknowledge":
            self.silence("the button")
        elif gesture == "moor" and self.pipeline is not None:
            self.pipeline.mark_moored(now_s, not self.pipeline.mooring.moored, "the button")
        elif gesture == "dim":
            self.dim(next_brightness(self.annunciator.brightness))
        elif gesture == "mute" and self.annunciator.mute():
            detail = {"alarm": "red", "by": "the button", "muted": True}
            self.note("silence", "A steady red was muted until it worsens or clears", detail)

    def _is_news(self, judgement: Judgement) -> bool:
        before, raised = self._gist, [(alert.key, alert.zone) for alert in judgement.verdict.alerts]
        self._gist = (
            judgement.verdict.zone,
            raised,
            list(judgement.warnings),
            self.annunciator.sound,
            self.panel.pins,
        )
        return self._gist != before

    def _other_faults(self) -> tuple[Alert, ...]:
        faults: tuple[Alert, ...] = ()
        if (fault := self.panel.fault) is not None:
            faults = (alerts.fault("outputs", f"Cannot work the {fault}"),)
        for source in self.fault_sources:
            if alert := source():
                faults += (alert,)
        return faults

    def _decide(self, now_s: float) -> Status:
        faults = self._other_faults()
        if self.pipeline is not None:
            return self.pipeline.decide(now_s, faults)
        faults = (self._no_boat, *faults)
        self.annunciator.update(now_s, Verdict("fault", faults, {}, None), {}, amber_sounds=False)
        return Status(
            time_s=now_s,
            zone="fault",
            reasons=tuple(fault.reason for fault in faults),
            action=self._no_boat.action,
            zones={},
            not_watched=("heel", "load", "freeboard", "catch"),
            sounding=self.annunciator.sound is not None,
            brightness=self.annunciator.brightness,
        )

    def _completed(self, status: Status, in_full: bool) -> Status:
        if in_full:
            self._devices = [source.description for source in self.sources] if self.pipeline else []
            self._asides = self._read_asides(status)
        sensors = zip(status.sensors, self._devices, strict=True)
        return replace(
            status,
            outputs=self.panel.pins,
            utc_s=self.logbook.utc_s(status.time_s),
            sensors=tuple([replace(sensor, device=device) for sensor, device in sensors]),
            **self._asides,
        )

    def _read_asides(self, status: Status) -> dict[str, Any]:
        logbook, sources = self.logbook, self.sources if self.pipeline else ()
        notices = [source() for source in self.notice_sources]
        notices += self.keeper.notices if self.keeper else ()
        notices += [
            f"{sensor.name} {notice}"
            for sensor, source in zip(status.sensors, sources, strict=True)
            if (notice := getattr(source, "notice", None))
        ]
        return {
            "notices": tuple(filter(None, notices)),
            "peaks_reset_utc_s": logbook.utc_s(self.peaks_reset_s),
            "clock_trusted": logbook.clock_trusted,
            "demo": self.demo_state() if self.demo_state else None,
        }

    def _tell_others(self, status: Status, in_full: bool) -> None:
        if self.keeper is not None:
            self.keeper.pipeline.loading.entry.follow(status)
            if in_full:
                self.keeper.keep(status.time_s)
        while self._unlogged:
            added, load_t = self._unlogged.popleft()
            for sample in filter(None, added):
                self.logbook.add_raw(sample, load_t)
        self._journal.follow(status, self.pipeline)
        for listener in self.listeners:
            listener(status)
