"""Synthetic photographs of people on a square, from a known camera 10 m up."""

import numpy as np
from PIL import Image, ImageDraw

SIZE, FOCAL, EYE, PITCH = (1600, 1200), 1500, np.array([5, -9, 10]), np.radians(38)
CONTROLS = [(0, 0), (10, 0), (10, 8), (0, 8), (5, 4), (2, 6)]


def pixel_of(x, y, z=0):
    right, ahead, up = np.array([x, y, z]) - EYE
    depth = ahead * np.cos(PITCH) - up * np.sin(PITCH)
    height = ahead * np.sin(PITCH) + up * np.cos(PITCH)
    return SIZE[0] / 2 + FOCAL * right / depth, SIZE[1] / 2 - FOCAL * height / depth


def people_at(seconds):
    """Two walk abreast, and a third comes the other way."""
    return {1: (1 + 1.2 * seconds, 3), 2: (1 + 1.2 * seconds, 3.7), 3: (8 - 1.1 * seconds, 2.5)}


def photograph(seconds):
    picture = Image.new("RGB", SIZE, "#8d9097")
    pen = ImageDraw.Draw(picture)
    for x in range(-4, 14, 2):
        pen.polygon(
            [pixel_of(*at) for at in ((x, -2), (x + 1, -2), (x + 1, 11), (x, 11))], "#a5a8ae"
        )
    for control in CONTROLS:
        pen.circle(pixel_of(*control), 5, "white")
    for x, y in people_at(seconds).values():
        pen.line([pixel_of(x, y), pixel_of(x, y, 1.5)], "#27405e", 22)
        pen.circle(pixel_of(x, y, 1.62), 11, "#d9b08f")
    for x, y in people_at(seconds).values():
        pen.circle(pixel_of(x, y), 4, "red")
    return picture


def save_sideways(picture, path, seconds):
    """As a camera does that is held upright."""
    exif = Image.Exif()
    exif[0x0112] = 6
    exif.get_ifd(0x8769)[0x9003] = f"2020:05:01 12:00:{seconds:02}"
    picture.transpose(Image.Transpose.ROTATE_90).save(path, exif=exif, quality=90)
