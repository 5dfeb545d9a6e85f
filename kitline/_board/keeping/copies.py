"""Copies of the files that a user hands over. The board reads only these, and never changes one."""

import hashlib
import io
import re
import shutil
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from scenarios.errors import InputError
from scenarios.files.loading import SECOND_TABLES
from scenarios.files.output import write_whole
from scenarios.files.scenario_file import ScenarioFile
from scenarios.reading.formats.encodings import decode
from scenarios.reading.sheet import MOST_FILE_BYTES
from scenarios.reading.sources import read_bytes

Files = dict[str, bytes]  # by name
MOST_FILES = 8
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows


class Copies:
    """A folder for each set of files, named after their content."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def keep(self, files: Files) -> str:
        refuse_too_many(files)
        sums = sorted((name, hashlib.sha256(content).digest()) for name, content in files.items())
        folder = self.root / hashlib.sha256(repr(sums).encode()).hexdigest()[:20]
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: the folder cannot be made: {error.strerror}.") from None
        for name, content in files.items():
            if not (folder / name).exists():
                write_whole(folder / name, content)
        return folder.name

    def files(self, folder: str) -> Files:
        return files_in(self.root / folder)

    def remove(self, folder: str) -> None:
        shutil.rmtree(self.root / folder, ignore_errors=True)


def files_in(folder: Path) -> Files:
    return {path.name: path.read_bytes() for path in sorted(folder.glob("[!.]*"))}


def refuse_too_many(files: Files) -> None:
    if not 1 <= len(files) <= MOST_FILES:
        raise InputError(f"A board takes from 1 to {MOST_FILES} files.")


def plain_name(name: str) -> str:
    r"""A name without folders, that every system takes.

    >>> plain_name("C:\\studies\\line 2.xlsx"), plain_name("../../a?.csv"), plain_name("..")
    ('line 2.xlsx', 'a_.csv', 'file')
    """
    name = re.sub(r'[\x00-\x1f<>:"|?*\ud800-\udfff]', "_", PureWindowsPath(name).name).strip(". ")
    while len(name.encode()) > 200:
        name = name[1:].lstrip(". ")
    return f"_{name}" if _DEVICES.match(name) else name or "file"


def uploaded(name: str, content: bytes) -> Files:
    """One file, or those of a .zip file such as the board writes."""
    name = plain_name(name)
    if len(content) > MOST_FILE_BYTES:
        raise InputError(f"{name}: it is larger than the limit of {MOST_FILE_BYTES >> 20} MB.")
    if not name.lower().endswith(".zip"):
        return {name: content}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [x for x in archive.infolist() if not x.is_dir()]
            members = [x for x in members if not PureWindowsPath(x.filename).name.startswith(".")]
            if len(members) > MOST_FILES or sum(x.file_size for x in members) > MOST_FILE_BYTES:
                raise InputError(
                    f"{name}: it holds more than {MOST_FILES} files or {MOST_FILE_BYTES >> 20} MB."
                )
            return {plain_name(x.filename): archive.open(x).read(x.file_size) for x in members}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError):
        raise InputError(f"{name}: it cannot be unpacked. Drop the files that are in it.") from None


def named_on_the_command_line(source: Path, options: Mapping[str, object]) -> Files:
    """The input, the tables that it names, and those that the flags name."""
    paths = [source, *(Path(str(options[key])) for key in SECOND_TABLES if key in options)]
    if source.suffix.lower() == ".toml":
        text = decode(read_bytes(source), str(source))[0]
        with suppress(InputError):  # the page shows what is wrong with it
            file, keys = ScenarioFile(source, text), ("tasks", *SECOND_TABLES)
            paths += [source.parent / file.file_name(key) for key in keys if key in file.keys]
    files: Files = {}
    for path in (path for path in paths if path == source or path.is_file()):
        content = read_bytes(path)
        if files.setdefault(plain_name(path.name), content) != content:
            raise InputError(f"{path}: another of the input's files has this name; rename one.")
    return files
