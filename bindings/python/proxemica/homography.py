"""From pixels to metres: by control points on level ground, or by calibrated cameras.

>>> import proxemica as pxm
>>> pixels = [(0, 0), (800, 0), (800, 600), (0, 600)]
>>> homography = pxm.Homography.fit(pixels, ground=[(1, 7), (9, 7), (9, 1), (1, 1)])
>>> homography.to_ground((400, 300)).round(3).tolist()
[[5.0, 4.0]]
"""

import dataclasses
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Floats, floats, points
from ._core.handle import call
from ._core.library import FilePath, record


class Homography:
    """The projective map from an image to level ground. Tracks.load() takes one.

    Args:
        matrix: The 3 x 3 matrix that takes (pixel x, pixel y, 1) to the ground. It must not be
            singular. It is kept as the attribute `matrix`.

    Attributes:
        residuals: For each control point, the distance on the ground between where it is and where
            the matrix puts it. Empty if the matrix was given, not fitted.
    """

    def __init__(self, matrix: ArrayLike) -> None:
        self.matrix = floats("matrix", matrix, 3, 3).copy()
        self.residuals: Floats = np.empty(0)
        self.to_ground([])

    @classmethod
    def fit(cls, image: ArrayLike, ground: ArrayLike) -> Self:
        """Fits a homography to control points, by the normalised direct linear transformation.

        Args:
            image: The points in pixels, shape (n, 2). There must be four among them of which no
                three are on one line.
            ground: The same points on the ground, in metres.
        """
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
        """Reads a file with three rows of a matrix, or with control points to fit one to.

        Control points are a table with the columns pixel_x, pixel_y, x and y.

        Raises:
            FileError: The file cannot be read.
            FormatError: It is neither of the two.
        """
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
        """Returns where `pixels`, one point or shape (n, 2), lie on the ground, as shape (n, 2)."""
        return self._apply(points("pixels", pixels), False)

    def to_image(self, positions: ArrayLike) -> Floats:
        """Returns where `positions` on the ground appear in the image, as shape (n, 2)."""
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
    """A pinhole camera of known position and orientation.

    It looks along its own -z axis, with the image's x to the right and its y up. If rows of pixels
    count downwards, negate them.

    Attributes:
        position: Its (x, y, z) in the world, in metres, with z up.
        focal_length: In the unit of the image, such as pixels. Above 0.
        rotation: The 3 x 3 rotation from the camera's axes to the world's. Default: none, so that
            it looks straight down.
        principal_point: Where the optical axis meets the image. Default: (0, 0).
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
        """Returns the x and y in the world, shape (n, 2), of points whose height is known.

        Args:
            pixels: The points in the image, shape (n, 2).
            height: Their z in metres, such as that of a head. Default: 0, the ground.

        Raises:
            ArgumentError: The ray through a pixel never reaches that height.
        """
        given = points("pixels", pixels)
        ground = np.empty_like(given)
        call("pxm_camera_to_ground", self._to_c(), given, len(given), height, ground)
        return ground

    def triangulate(
        self, pixels: ArrayLike, other: "Camera", other_pixels: ArrayLike
    ) -> tuple[Floats, Floats]:
        """Finds where points that two cameras see are in the world.

        Args:
            pixels: The points in this camera's image, shape (n, 2).
            other: The second camera.
            other_pixels: The same points in its image.

        Returns:
            The points, shape (n, 3), and by how many metres each one's two rays miss each other.

        Raises:
            ArgumentError: Two rays are parallel, or meet behind a camera.
        """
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
