"""Bring one channel up to date with the ledger's alarms, and give it the morning summary.

A notice is recorded after it has gone. So it comes twice only if the process dies in between, or the service
takes it and does not say so.
"""

from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from submit.config import Settings
from submit.ledger.notices import ChannelState, channel_states, heard_by, note_heard, save_state
from submit.ledger.store import Ledger
from submit.monitoring.alarm import minute
from submit.monitoring.alarms import alarms
from submit.monitoring.notices import failure_id
from submit.monitoring.status import status_at
from submit.notices.channels import send
from submit.notices.news import news_for
from submit.notices.summary import summary_of
from submit.notices.wording import Notice, signed
from submit.parties.deadlines import calendar_of
from submit.reference.calendars import is_working_day
from submit.support.errors import ConfigError, DeliveryError
from submit.support.wording import count

_LONGEST_PAUSE = timedelta(minutes=15)


class Teller:
    """For one look at one channel. The caller holds the channel's lock."""

    def __init__(self, settings: Settings, ledger: Ledger, name: str, now: datetime) -> None:
        self._settings, self._ledger, self._name, self._now = settings, ledger, name, now
        self._channel = settings.notices[name]
        self._calendar = calendar_of(settings)
        self._local = now.astimezone(ZoneInfo(next(iter(self._calendar.zones), "UTC")))
        with ledger.reading() as db:
            self._state = channel_states(db).get(name, ChannelState())
        self.sent: list[str] = []
        """The titles."""

    @property
    def is_resting(self) -> bool:
        """Each pause is as long as the failure has lasted, so that a wrong password is not tried all day."""
        tried_at, since = self._state.tried_at, self._state.failing_since
        return bool(tried_at and since and tried_at <= self._now < tried_at + min(tried_at - since, _LONGEST_PAUSE))

    def tell(self) -> None:
        """Raises ConfigError or DeliveryError if a notice fails, after recording that."""
        self._tell_news()
        self._summarise()

    def _tell_news(self) -> None:
        with self._ledger.reading() as db:
            standing = [one for one in alarms(db, self._settings, self._now) if one.id != failure_id(self._name)]
            heard = heard_by(db, self._name)
        reminder = self._come(self._channel.remind_at)
        if not self._is_working_day():  # then only a party with a calendar of its own has a deadline
            reminder = reminder if any(one.kind == "due" for one in standing) else None
        news, since = news_for(heard, standing, reminder), self._state.failing_since
        if not (news or since):
            return
        notice = news.notice(details=self._channel.details)
        notice.lines.append(f"Standing now: {count(len(standing), 'alarm')}.")
        if since:
            notice.lines.append(f"Notices could not be sent here from {minute(since)} until now.")
        self._send(notice._replace(title=notice.title or "notices work again"))
        with self._ledger.noting() as db:
            note_heard(db, self._name, news.heard(self._now), news.over)
            save_state(db, self._name, self._state)

    def _summarise(self) -> None:
        channel, today = self._channel, self._local.date()
        is_due = channel.summary and self._come(channel.summary_at) and self._is_working_day()
        if not is_due or self._state.summarised_on == today:
            return
        with self._ledger.reading() as db:
            status = status_at(db, self._settings, self._now)
        self._send(summary_of(status, details=channel.details))
        self._save(self._state._replace(summarised_on=today))

    def _send(self, notice: Notice) -> None:
        # Written first, since a ledger that takes no more would have the same notice sent at every look.
        self._save(self._state._replace(tried_at=self._now))
        try:
            send(self._channel, signed(notice, self._settings))
        except (ConfigError, DeliveryError) as error:
            self._save(self._state._replace(failing_since=self._state.failing_since or self._now, problem=str(error)))
            raise
        self._state = self._state._replace(failing_since=None, problem=None)
        self.sent.append(notice.title)

    def _save(self, state: ChannelState) -> None:
        with self._ledger.noting() as db:
            save_state(db, self._name, state)
        self._state = state

    def _come(self, at: time) -> datetime | None:
        """That time of the firm's day, if it has come."""
        moment = datetime.combine(self._local.date(), at, self._local.tzinfo)
        return moment if moment <= self._now else None

    def _is_working_day(self) -> bool:
        return is_working_day(self._local.date(), self._calendar)
