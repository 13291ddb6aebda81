"""Keep a long run of items on disk, to go through them again without holding them in memory."""

import itertools
import pickle
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import IO, Generic, TypeVar, overload

from submit.support.room import KEPT_IN_MEMORY, temporary_folder, writing_in

Item = TypeVar("Item")


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing tries again to write what had no room
        file.close()


class Spool(Generic[Item]):
    """The file has no name, so nobody else can write what is unpickled here, and it goes when this does."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(KEPT_IN_MEMORY, dir=str(temporary_folder()))  # noqa: SIM115
        weakref.finalize(self, _discard, self._file)
        self._batch: list[Item] = []
        self._end = 0
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        self._batch.append(item)
        if len(self._batch) == 20:
            with writing_in():
                self._file.seek(self._end)
                pickle.dump(self._batch, self._file)
                self._file.flush()
            self._batch, self._end = [], self._file.tell()

    def __iter__(self) -> Iterator[Item]:
        position = 0
        while position < self._end:
            self._file.seek(position)
            batch = pickle.load(self._file)
            position = self._file.tell()
            yield from batch
        yield from self._batch


class LongList(Spool[Item], Sequence[Item]):
    """A spool that reads like a list. Going through it is quick, and so is its start; any other place is slow."""

    _length = 0

    def append(self, item: Item) -> None:
        super().append(item)
        self._length += 1

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> list[Item]: ...
    def __getitem__(self, place: int | slice) -> Item | list[Item]:
        wanted = range(self._length)[place]
        if isinstance(wanted, int):
            return next(itertools.islice(self, wanted, None))
        if wanted.step < 0:
            return list(self)[place]
        return list(itertools.islice(self, wanted.start, wanted.stop, wanted.step))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list | LongList) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))

    __hash__ = None  # type: ignore[assignment]
