"""How the ledger compresses what it stores. Stored bytes must stay readable for ever."""

import zlib
from collections.abc import Iterable, Iterator

_PIECE = 1 << 20


def compress(data: bytes) -> bytes:
    return zlib.compress(data, 2)


def decompress(packed: bytes) -> bytes:
    return zlib.decompress(packed)


def compress_pieces(pieces: Iterable[bytes]) -> bytes:
    """For what may be too large to hold whole."""
    stream = zlib.compressobj(2)
    return b"".join([*map(stream.compress, pieces), stream.flush()])


def decompress_pieces(packed: bytes) -> Iterator[bytes]:
    stream = zlib.decompressobj()
    while piece := stream.decompress(packed, _PIECE):
        yield piece
        packed = stream.unconsumed_tail
