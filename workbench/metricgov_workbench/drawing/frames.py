"""Between points and pixels, for the spaces that can be drawn to scale.

Each frame keeps the ratios of distances, so a ball or a score can be worked out in pixels.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, log10, sqrt
from typing import TypeAlias

from metricgov import Euclidean, Line, Manhattan, Simplex, SomeSpace, rational
from metricgov.errors import each

WIDTH, HEIGHT = 760, 500
Pixel: TypeAlias = tuple[float, float]

_LINE_REACH, _PLANE_REACH, _TRIANGLE_SIDE = 340, 250, 490
_ALTITUDE = Fraction(sqrt(3) / 2)
_RIM = 18  # pixels kept between a dragged point and the edge of the picture


@dataclass(frozen=True)
class Window:
    """The part of an unbounded space on show: `reach` either side of the centre."""

    x: Fraction
    y: Fraction
    reach: Fraction

    @property
    def step(self) -> Fraction:
        """Dragged points land on multiples of this."""
        return round_step(self.reach / 50)

    def ticks(self, low: Fraction, high: Fraction) -> list[Fraction]:
        gap = round_step(self.reach / 5)
        return [i * gap for i in range(ceil(low / gap), floor(high / gap) + 1)]


@dataclass(frozen=True)
class LineFrame:
    space: Line
    window: Window

    @property
    def scale(self) -> Fraction:
        return _LINE_REACH / self.window.reach

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        low, high = self.window.x - self.window.reach, self.window.x + self.window.reach
        return self._allowed(low), self._allowed(high)

    def pixel(self, point: Hashable) -> Pixel:
        return WIDTH / 2 + _pixels((rational(point) - self.window.x) * self.scale), 0.0

    def point_at(self, x: Fraction, y: Fraction) -> Hashable:
        offset = _clamped(x - WIDTH // 2, _LINE_REACH) / self.scale
        return self._allowed(_snapped(self.window.x + offset, self.window.step))

    def nudged(self, point: Hashable, right: int, up: int) -> Hashable:
        return self._allowed(rational(point) + (right + up) * self.window.step)

    def shows(self, point: Hashable) -> bool:
        return abs(self.pixel(point)[0] - WIDTH / 2) <= _LINE_REACH + 10

    def _allowed(self, value: Fraction) -> Fraction:
        if self.space.minimum is not None:
            value = max(value, self.space.minimum)
        return value if self.space.maximum is None else min(value, self.space.maximum)


@dataclass(frozen=True)
class PlaneFrame:
    window: Window

    @property
    def scale(self) -> Fraction:
        return _PLANE_REACH / self.window.reach

    def pixel(self, point: Hashable) -> Pixel:
        x, y = each(rational, point)
        across, up = (x - self.window.x) * self.scale, (y - self.window.y) * self.scale
        return WIDTH / 2 + _pixels(across), HEIGHT / 2 - _pixels(up)

    def point_at(self, x: Fraction, y: Fraction) -> Hashable:
        across = _clamped(x - WIDTH // 2, WIDTH // 2 - _RIM) / self.scale
        up = _clamped(HEIGHT // 2 - y, HEIGHT // 2 - _RIM) / self.scale
        step = self.window.step
        return _snapped(self.window.x + across, step), _snapped(self.window.y + up, step)

    def nudged(self, point: Hashable, right: int, up: int) -> Hashable:
        x, y = each(rational, point)
        return x + right * self.window.step, y + up * self.window.step

    def shows(self, point: Hashable) -> bool:
        return _on_picture(self.pixel(point))


WHOLE_TRIANGLE = Window(Fraction(1, 4), Fraction(1, 2), Fraction(1))


@dataclass(frozen=True)
class TriangleFrame:
    """Budgets over three categories. The window's centre is the second and third share."""

    window: Window

    @property
    def corners(self) -> list[Pixel]:
        return [self.pixel(corner) for corner in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]

    def pixel(self, point: Hashable) -> Pixel:
        _, second, third = each(rational, point)
        side, up = _TRIANGLE_SIDE / self.window.reach, third - self.window.y
        across = second - self.window.x + up / 2
        return WIDTH / 2 + _pixels(across * side), HEIGHT / 2 - _pixels(up * side * _ALTITUDE)

    def point_at(self, x: Fraction, y: Fraction) -> Hashable:
        side = _TRIANGLE_SIDE / self.window.reach
        up = _clamped(HEIGHT // 2 - y, HEIGHT // 2 - _RIM) / side / _ALTITUDE
        across = _clamped(x - WIDTH // 2, WIDTH // 2 - _RIM) / side
        return _budget(self.window.x + across - up / 2, self.window.y + up)

    def nudged(self, point: Hashable, right: int, up: int) -> Hashable:
        _, second, third = each(rational, point)
        return _budget(second + Fraction(right - up, 100), third + Fraction(2 * up, 100))

    def shows(self, point: Hashable) -> bool:
        return _on_picture(self.pixel(point))


Frame: TypeAlias = LineFrame | PlaneFrame | TriangleFrame


def frame_for(
    space: SomeSpace, points: Sequence[Hashable], window: Window | None = None
) -> Frame | None:
    """A frame that shows all the points, in `window` if they fit. None if the space has none."""
    frame: Frame
    match space:
        case Simplex((_, _, _)):
            frame = TriangleFrame(window or _around_budgets(points))
        case Line():
            frame = LineFrame(space, window or _around(((rational(p), 0) for p in points), 1))
        case Euclidean(2) | Manhattan(2):
            pairs = (each(rational, point) for point in points)
            frame = PlaneFrame(window or _around(pairs, Fraction(WIDTH, HEIGHT)))
        case _:
            return None
    return frame if window is None or all(map(frame.shows, points)) else frame_for(space, points)


def round_step(least: Fraction) -> Fraction:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = Fraction(10) ** floor(log10(least.numerator) - log10(least.denominator))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)


def _around(points: Iterable[Sequence[Fraction | int]], aspect: Fraction | int) -> Window:
    xs, ys = zip(*points, strict=True)
    spread = max(Fraction(max(xs) - min(xs)) / aspect, Fraction(max(ys) - min(ys))) or Fraction(2)
    step = round_step(spread / 100)
    x, y = (_snapped(Fraction(min(values) + max(values), 2), step) for values in (xs, ys))
    return Window(x, y, _snapped(spread * Fraction(7, 10), step))


def _around_budgets(budgets: Sequence[Hashable]) -> Window:
    """A close-up if the budgets are huddled together, and otherwise the whole triangle."""
    shares = (each(rational, budget) for budget in budgets)
    flat = ((second + third / 2, third * _ALTITUDE) for _, second, third in shares)
    near = _around(flat, Fraction(WIDTH, HEIGHT))
    percent = Fraction(1, 100)
    reach = max(_snapped(near.reach * Fraction(23, 10), percent), 10 * percent)
    if reach > 70 * percent:
        return WHOLE_TRIANGLE
    third = _snapped(near.y / _ALTITUDE, percent)
    return Window(_snapped(near.x - third / 2, percent), third, reach)


def _budget(second: Fraction, third: Fraction) -> tuple[Fraction, ...]:
    """Whole percentages, pulled into the triangle."""
    shares = [max(share, Fraction(0)) for share in (1 - second - third, second, third)]
    top = round(100 * shares[2] / sum(shares))
    right = min(round(100 * shares[1] / sum(shares)), 100 - top)
    return tuple(Fraction(percent, 100) for percent in (100 - right - top, right, top))


def _snapped(value: Fraction, step: Fraction) -> Fraction:
    return round(value / step) * step


def _clamped(value: Fraction, limit: int) -> Fraction:
    return max(Fraction(-limit), min(value, Fraction(limit)))


def _on_picture(pixel: Pixel) -> bool:
    return 0 <= pixel[0] <= WIDTH and 0 <= pixel[1] <= HEIGHT


def _pixels(length: Fraction) -> float:
    return float(length if abs(length) < 10**6 else _clamped(length, 10**6))
