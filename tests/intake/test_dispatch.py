from extract.hints import NO_HINTS
from tariffbook.intake import dispatch
from tariffbook.intake.dispatch import Dispatcher, Ticket
from tariffbook.intake.stop import Stop
from tariffbook.intake.study import Job, Study


class LastFirst:
    """A pool that finishes its newest task first."""

    size = 3

    def __init__(self):
        self.numbers = []

    def submit(self, number, task):
        self.numbers.append(number)

    def collect(self, timeout, on_beat):
        return [(self.numbers.pop(), Study())]


def run(tickets):
    return Dispatcher(LastFirst(), Stop(), lambda *_: None).run(iter(tickets))


def jobs(names):
    return [Ticket(name, Job(name, b"", NO_HINTS, {})) for name in names]


def test_files_are_handed_back_in_the_order_that_they_came():
    assert [ticket.tag for ticket in run(jobs("abcdefg"))] == list("abcdefg")


def test_a_slow_file_holds_up_finished_ones_only_briefly(monkeypatch):
    monkeypatch.setattr(dispatch, "_LONGEST_HOLD", -1)
    assert [ticket.tag for ticket in run(jobs("abc"))] == list("cba")


def test_large_files_that_need_no_reading_are_not_all_held_in_memory():
    large = (Ticket(number, weight=200 * 2**20) for number in range(50))
    next(run(large))
    assert next(large).tag == 2
