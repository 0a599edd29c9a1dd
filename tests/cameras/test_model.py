"""Paging and deletion, held to a dictionary."""

from hypothesis import given, settings
from hypothesis import strategies as st

from homeboard import times
from tests.cameras.door import ALL, Door, between, by_ids, labels

# Few ids and few moments, so that repeats, equal times and exact bounds are common.
ids = st.sampled_from("abcdefghijklmnop")
moments = st.integers(-8, 6).map(lambda halves: halves / 2)
bounds = (
    st.tuples(moments, moments).map(sorted) | st.tuples(moments, st.none()) | st.tuples(st.none(), moments)
)
selections = bounds.map(tuple) | st.frozensets(ids, min_size=1, max_size=6) | st.just((None, None))
sending = st.tuples(st.just("send"), st.lists(st.tuples(ids, moments), min_size=3, max_size=10))
other = st.one_of(
    st.tuples(st.just("delete"), selections),
    st.tuples(st.just("open"), selections),
    st.tuples(st.just("wait"), st.sampled_from([0.5, 1, 2])),
    st.tuples(st.just("purge")),
)
rounds = st.lists(st.tuples(sending | other, st.integers(1, 3)), min_size=8, max_size=14)


class Reader:
    def __init__(self, selection):
        self.selection, self.token, self.seen = selection, {}, []


class Model:
    """Moments count from the start of the run."""

    def __init__(self, door):
        self.door, self.clock, self.zero = door, door.world.clock, door.world.clock.now()
        self.held, self.barred, self.closed, self.readers = {}, set(), [], []
        self.order = {}  # Among equal times it is that of the identifiers that Alexa is given.

    def query(self, selection):
        if isinstance(selection, frozenset):
            return by_ids(*sorted(selection))
        given = [at if at is None else times.iso(self.zero + at) for at in selection]
        return between(*given) if any(given) else ALL

    def matching(self, selection):
        names = [name for name, at in self.held.items() if takes(selection, name, at)]
        return sorted(names, key=self.order.get, reverse=True)

    def send(self, detections):
        before = len(self.held)
        for name, at in detections:
            late = any(at < second and takes(selection, name, at) for selection, second in self.closed)
            if name not in self.barred and not late:
                self.held.setdefault(name, at)
        counts = self.door.send(*((name, times.iso(self.zero + at)) for name, at in detections))
        assert counts.get("stored", 0) == len(self.held) - before
        listed = self.door.detections()
        assert {each["id"]: times.parse(each["time"], "time") - self.zero for each in listed} == self.held
        self.order |= {each["id"]: (self.held[each["id"]], each["eventIdentifier"]) for each in listed}

    def delete(self, selection):
        self.door.delete(self.query(selection))
        if isinstance(selection, frozenset):
            self.barred |= selection
        else:
            self.barred |= set(self.matching(selection))
            self.closed.append((selection, int(self.clock.now()) - self.zero))
        self.held = {name: at for name, at in self.held.items() if name not in self.barred}

    def open(self, selection):
        self.readers.append(Reader(selection))

    def wait(self, seconds):
        self.clock.sleep(seconds)

    def purge(self):
        self.door.world.push()

    def turn_pages(self, size):
        for reader in self.readers[:]:
            last = self.order[reader.seen[-1]] if reader.seen else (float("inf"),)
            ahead = [name for name in self.matching(reader.selection) if self.order[name] < last]
            page = self.door.report(self.query(reader.selection), maxResults=size, **reader.token)
            assert (labels(page), "paginationContext" in page) == (ahead[:size], len(ahead) > size)
            reader.token, reader.seen = page.get("paginationContext"), reader.seen + labels(page)
            if not reader.token:
                self.readers.remove(reader)


def takes(selection, name, at):
    if isinstance(selection, frozenset):
        return name in selection
    start, end = selection
    return (start is None or start <= at) and (end is None or at <= end)


@settings(max_examples=30)
@given(first=sending, steps=rounds)
def test_paging_and_deletion_agree_with_the_model(make_world, first, steps):
    world = make_world()
    door = Door(world.add_household())
    door.home.user.revoke_grant()  # Events would only slow the run.
    model = Model(door)
    for (action, *arguments), size in [(first, 1), *steps]:
        getattr(model, action)(*arguments)
        if not model.readers:
            model.open((None, None))
        model.turn_pages(size)
    world.push()
    assert door.reported() == model.matching((None, None))
    assert {item["id"]["S"] for item in world.items() if "details" in item} == set(model.held)
