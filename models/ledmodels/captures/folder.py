"""A folder of CSV files, as the scopes that save a file for each channel leave it."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ledmodels.captures.capture import (
    Capture,
    Hints,
    Progress,
    Recording,
    limit_size,
    naming,
    part_of,
)
from ledmodels.captures.channels import Channel, printable, with_aliases
from ledmodels.captures.signatures import files_of
from ledmodels.captures.table import Table
from ledmodels.errors import InputError, listed

MOST_FILES = 16


class TableFolder(Capture):
    format = "folder of CSV files"

    def __init__(self, path: Path, hints: Hints) -> None:
        super().__init__(path, hints)
        paths = files_of(path)
        if len(paths) > MOST_FILES:
            names = listed([each.name for each in paths], 4)
            raise InputError(f"it has too many files to be one capture; name one of: {names}")
        limit_size(sum(each.stat().st_size for each in paths))
        self._sources: list[tuple[Table, Channel]] = []
        for each in paths:
            with naming(Path(each.name)):
                table = Table(each, hints)
            self._sources += [(table, channel) for channel in table.channels]
        count = Counter(channel.name for _, channel in self._sources)
        self.channels = []
        for n, (table, channel) in enumerate(self._sources):
            stem = printable(table.path.stem)
            name = f"{stem}/{channel.name}" if count[channel.name] > 1 else channel.name
            aliases = channel.aliases + (stem,) * (len(table.channels) == 1)
            self.channels.append(with_aliases(channel._replace(name=name, source=n), aliases))

    def _read(self, channels: Sequence[Channel]) -> Recording:
        chosen = channels or self.channels[:1]
        parts = [
            self._read_one(channel, part_of(self.progress, n, len(chosen)))
            for n, channel in enumerate(chosen)
        ]
        whole = Recording([], parts[0].start, max(part.duration for part in parts), 0)
        whole.resolution = max(part.resolution for part in parts)
        for n, (channel, part) in enumerate(zip(channels, parts, strict=False)):
            if part.start != whole.start or whole.duration - part.duration > whole.resolution:
                raise InputError(
                    f"{channels[0].name} and {channel.name} cover different times, so their files "
                    "are not of one acquisition; stop the scope before saving each channel"
                )
            whole.tracks += part.tracks
            whole.violations += part.violations
            whole.doubts += part.doubts
            whole.gaps += part.gaps
            whole.has_end &= part.has_end
            whole.floating |= {n: part.floating[0]} if part.floating else {}
        if len({self._sources[int(channel.source)][0] for channel in channels}) > 1:
            self.assumptions.append("the folder's files are taken to be of one acquisition")
        return whole

    def _read_one(self, channel: Channel, progress: Progress) -> Recording:
        table, own = self._sources[int(channel.source)]
        table.assumptions, table.progress = [], progress
        part = table.read([channel._replace(source=own.source)])
        self.assumptions += [text for text in table.assumptions if text not in self.assumptions]
        return part
