"""Pictures that are taken from a video at an even rate, as they are asked for."""

import itertools
import math
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._core.arrays import optional
from ...errors import ArgumentError, FormatError, LimitError
from .photos import MOST_PICTURES, Picture, as_jpeg


class Video:
    def __init__(self, path: Path, fps: float | None) -> None:
        self.av, self.path = optional("av", "reading a video", "photos"), path
        self.skipped, self._lock = list[str](), threading.Lock()
        try:
            # As a file and without protocols, so that a playlist can name no other file or host.
            self.container = self.av.open(path.open("rb"), options={"protocol_whitelist": "none"})
            self.stream = self.container.streams.video[0]
        except (self.av.FFmpegError, IndexError):
            raise FormatError(f"{path} is neither a folder nor a video that can be read") from None
        self.rate = float(self.stream.average_rate or self.stream.guessed_rate or 25)
        self.fps = fps or min(1.0, self.rate)
        # AVI has no times for frames that are stored out of order, so they must be counted.
        self._is_counted = (
            self.container.format.name == "avi" and self.stream.codec_context.has_b_frames
        )
        self._counted: tuple[float, Iterator[Any]] = math.inf, iter(())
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

    def _frame_numbered(self, number: int) -> Any:
        if number < self._counted[0]:
            self.container.seek(0, stream=self.stream)
            self._counted = 0, self.container.decode(self.stream)
        (passed, frames), self._counted = self._counted, (math.inf, iter(()))
        for frame in itertools.islice(frames, number - int(passed), None):
            self._counted = number + 1, frames
            return frame
        raise FormatError(f"{number / self.rate:.3f} s is skipped: the video ends before it")

    def _frame_at(self, seconds: float) -> Any:
        """Some containers seek to after what is asked for, so it may take several tries."""
        if self._is_counted:
            return self._frame_numbered(round((seconds - self.start) * self.rate))
        for lead in (0, 2, 20, seconds + 1):
            self.container.seek(
                int(max(seconds - lead, 0) / self.stream.time_base), stream=self.stream
            )
            before = None
            for frame in self.container.decode(self.stream):
                if frame.time is None:
                    raise FormatError(f"{self.path.name} has no times; convert it to MP4")
                if before is None and frame.time > seconds + 1e-6 and lead <= seconds:
                    break
                if frame.time >= seconds:
                    return min(before or frame, frame, key=lambda own: abs(own.time - seconds))
                before = frame
            if before is not None and seconds - before.time < 1 / self.rate:
                return before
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
