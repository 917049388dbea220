"""From pixels to the ground."""

import dataclasses
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Floats, floats, points
from ._core.handle import call
from ._core.library import FilePath, record


class Homography:
    """A 3 x 3 matrix from an image to level ground.

    `residuals` has each control point's error on the ground; it is empty for a given matrix.
    """

    def __init__(self, matrix: ArrayLike) -> None:
        self.matrix = floats("matrix", matrix, 3, 3).copy()
        self.residuals: Floats = np.empty(0)
        self.to_ground([])

    @classmethod
    def fit(cls, image: ArrayLike, ground: ArrayLike) -> Self:
        """By normalised least squares, from four or more control points of shape (n, 2)."""
        pixels = points("image", image)
        matrix, residuals = np.empty((3, 3)), np.empty(len(pixels))
        call(
            "pxm_homography_fit",
            pixels,
            floats("ground", ground, len(pixels), 2),
            len(pixels),
            matrix,
            residuals,
        )
        fitted = cls(matrix)
        fitted.residuals = residuals
        return fitted

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """From a table with the columns pixel_x, pixel_y, x and y, or three rows of a matrix."""
        matrix, residuals, count = np.empty((3, 3)), np.empty(4096), np.zeros(1, np.uintp)
        call("pxm_homography_load", None, path, matrix, residuals, len(residuals), count)
        if count[0] > len(residuals):
            residuals = np.empty(count[0])
            call("pxm_homography_load", None, path, matrix, residuals, len(residuals), count)
        loaded = cls(matrix)
        loaded.residuals = residuals[: count[0]]
        return loaded

    def _apply(self, given: Floats, inverse: bool) -> Floats:
        mapped = np.empty_like(given)
        call(
            "pxm_homography_apply",
            floats("matrix", self.matrix, 3, 3),
            inverse,
            given,
            len(given),
            mapped,
        )
        return mapped

    def to_ground(self, pixels: ArrayLike) -> Floats:
        """Where pixels lie on the ground, shape (n, 2)."""
        return self._apply(points("pixels", pixels), False)

    def to_image(self, positions: ArrayLike) -> Floats:
        """Where ground positions appear in the image, shape (n, 2)."""
        return self._apply(points("positions", positions), True)

    def __repr__(self) -> str:
        fit = (
            f" from {len(self.residuals)} points, off by up to {self.residuals.max():.3g}"
            if self.residuals.size
            else ""
        )
        return f"<Homography{fit}>"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Camera:
    """A camera of known orientation, which looks along its own -z with the image's y up.

    `rotation` (3 x 3) turns the camera's axes into the world's. `focal_length` and
    `principal_point` are in the unit of the pixels.
    """

    position: ArrayLike
    focal_length: float
    rotation: ArrayLike = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    principal_point: ArrayLike = (0, 0)

    def _to_c(self) -> native.pxm_camera:
        return record(
            native.pxm_camera,
            **vars(self) | {"rotation": floats("rotation", self.rotation, 3, 3).ravel()},
        )

    def to_ground(self, pixels: ArrayLike, *, height: float = 0) -> Floats:
        """Where the rays through `pixels` meet the level plane at `height`, shape (n, 2)."""
        given = points("pixels", pixels)
        ground = np.empty_like(given)
        call("pxm_camera_to_ground", self._to_c(), given, len(given), height, ground)
        return ground

    def triangulate(
        self, pixels: ArrayLike, other: "Camera", other_pixels: ArrayLike
    ) -> tuple[Floats, Floats]:
        """Points seen by both cameras, shape (n, 3), and how far their two rays miss each other."""
        first = points("pixels", pixels)
        second = floats("other_pixels", points("other_pixels", other_pixels), len(first), 2)
        xyz, gaps = np.empty((len(first), 3)), np.empty(len(first))
        call(
            "pxm_camera_triangulate",
            self._to_c(),
            first,
            other._to_c(),
            second,
            len(first),
            xyz,
            gaps,
        )
        return xyz, gaps
