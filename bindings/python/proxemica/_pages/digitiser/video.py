"""Pictures that are taken from a video at an even rate, as they are asked for."""

import math
import threading
from pathlib import Path
from typing import Any

from ..._core.arrays import optional
from ...errors import ArgumentError, FormatError, LimitError
from .photos import MOST_PICTURES, Picture, as_jpeg


class Video:
    def __init__(self, path: Path, fps: float | None) -> None:
        self.av, self.path = optional("av", "reading a video", "photos"), path
        self.fps, self.skipped, self._lock = fps or 1.0, list[str](), threading.Lock()
        try:
            # As a file and without protocols, so that a playlist can name no other file or host.
            self.container = self.av.open(path.open("rb"), options={"protocol_whitelist": "none"})
            self.stream = self.container.streams.video[0]
        except (self.av.FFmpegError, IndexError):
            raise FormatError(f"{path} is neither a folder nor a video that can be read") from None
        self.rate = float(self.stream.average_rate or self.stream.guessed_rate or 25)
        if self.fps > self.rate * 1.01:
            raise ArgumentError(
                f"--fps is {self.fps:g}, but the video has {self.rate:.4g} a second"
            )
        self.start = float((self.stream.start_time or 0) * self.stream.time_base)
        count = math.floor(max(self._seconds() - 0.5 / self.rate, 0) * self.fps) + 1
        if count > MOST_PICTURES:
            raise LimitError(f"that makes {count:,} pictures; the most is {MOST_PICTURES:,}")
        self.pictures = [Picture(f"{frame / self.fps:.3f} s", frame) for frame in range(count)]

    def _seconds(self) -> float:
        if self.stream.duration:
            return float(self.stream.duration * self.stream.time_base)
        if self.container.duration:
            return float(self.container.duration / self.av.time_base)
        return float(sum(p.size > 0 for p in self.container.demux(self.stream)) / self.rate)

    def _frame_at(self, seconds: float) -> Any:
        """Some containers seek to after what is asked for, so it may take several tries."""
        early = seconds - 0.5 / self.rate
        for lead in (0, 2, 20, seconds + 1):
            self.container.seek(
                int(max(seconds - lead, 0) / self.stream.time_base), stream=self.stream
            )
            for count, frame in enumerate(self.container.decode(self.stream)):
                if frame.time is None:
                    raise FormatError(f"{self.path.name} has no times; convert it to MP4")
                if not count and frame.time > seconds + 0.5 / self.rate and lead <= seconds:
                    break
                if frame.time >= early:
                    return frame
        raise FormatError(f"{seconds - self.start:.3f} s is skipped: the video ends before it")

    def read(self, number: int) -> tuple[bytes, str]:
        """The frame that is nearest in time, upright."""
        picture = self.pictures[number]
        with self._lock:
            try:
                frame = self._frame_at(self.start + picture.frame / self.fps)
            except self.av.FFmpegError as error:
                raise FormatError(f"{picture.name} is skipped: {error.strerror}") from None
            image = frame.to_image().rotate(frame.rotation, expand=True)
        return as_jpeg(image)
