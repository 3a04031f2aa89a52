"""Writes files so that a failure leaves the old ones untouched."""

import os
import shutil
import uuid
from pathlib import Path

PathLike = str | os.PathLike[str]


def write(path: PathLike, data: bytes, header: bytes | None = None) -> None:
    """A header goes beside the file, but replaces none that sepgrk did not write."""
    files = {Path(path).resolve(): data}
    if header is not None:
        beside = Path(path).with_suffix(".h").resolve()
        old = beside.read_bytes().strip() if beside.exists() else b""
        if old and b"written by sepgrk" not in old.splitlines()[0]:
            raise FileExistsError(f"the header would replace {beside}, which sepgrk did not write")
        files[beside] = header
    staged = {file: file.with_name(f".{uuid.uuid4().hex}") for file in files}
    try:
        for file, draft in staged.items():
            if not file.parent.is_dir():
                raise FileNotFoundError(f"cannot write {file}: there is no such directory")
            if file.exists() and not file.is_file():
                raise FileExistsError(f"cannot write {file}: it is not a regular file")
            draft.write_bytes(files[file])
            if file.exists():
                shutil.copymode(file, draft)
        for file, draft in staged.items():
            draft.replace(file)
    finally:
        for draft in staged.values():
            draft.unlink(missing_ok=True)
