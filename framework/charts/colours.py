"""One colour for each job, the same in every kind of chart."""

from colorsys import hls_to_rgb

_GOLDEN_ANGLE = 0.381966


def job_colour(number: int) -> str:
    """Return a colour light enough for dark text, and far from those of nearby numbers."""
    lightness = (0.68, 0.80, 0.60)[number % 3]
    channels = hls_to_rgb((0.58 + number * _GOLDEN_ANGLE) % 1, lightness, 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
