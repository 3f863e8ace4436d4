"""Finds text as someone holding the disk and the keys would.

    residue.py PATTERN [--key HEX]... PATH...

Prints each distinct match of the regular expression, in lower case. Every file is searched by name,
as stored (UTF-8 and UTF-16) and decrypted with each raw SQLCipher key. CBC recovers after one block,
so decrypting a whole file at each alignment reaches free pages, log frames and journals.
"""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

ALIGNMENTS = (0, 4, 8, 12)


def views(file: Path, keys: list[bytes]) -> Iterator[bytes]:
    yield file.name.encode()
    try:
        data = file.read_bytes()
    except FileNotFoundError:
        return
    yield data
    yield data[0::2]
    yield data[1::2]
    for key in keys:
        for start in ALIGNMENTS:
            body = data[start:]
            decryptor = Cipher(algorithms.AES(key), modes.CBC(bytes(16))).decryptor()
            yield decryptor.update(body[: len(body) - len(body) % 16])


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("pattern", type=str.encode)
    parser.add_argument("--key", action="append", default=[], type=bytes.fromhex)
    parser.add_argument("paths", nargs="+", type=Path)
    args = parser.parse_intermixed_args()
    files = (file for path in args.paths for file in (path, *path.rglob("*")) if file.is_file())
    found = {hit[0] for file in files for view in views(file, args.key) for hit in re.finditer(args.pattern, view.lower())}
    for hit in sorted(found):
        print(hit.decode())


main()
