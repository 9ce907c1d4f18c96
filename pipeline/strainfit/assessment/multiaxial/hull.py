"""The largest prismatic hull of a path in three dimensions (Mamiya et al., Eqs. 3 to 5).

The search is by branch and bound over rotations.
Write f for the sum of the squared half-widths of the box in one frame. At an angle θ from the best frame, f is still
at least (1 − √2·θ²) times its maximum. So a grid of frames brackets the global maximum, and only cells that could hold
it need a finer grid. The finest grid alone is within 0.082 %; local ascent from its best frames removes the rest.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, floats

# A box has the cube's symmetry, so rotation vectors within ±π/4 reach every box.
_MAX_ROTATION = np.pi / 4
_CELLS = 5
_REFINEMENTS = 3
_CORNERS = np.array(list(product((-1.0, 1.0), repeat=3)))
# The search ends once f is this close to its upper bound. The amplitude is then within 0.05 %.
_BOUND_TOLERANCE = 1e-3
_ELLIPSOID_STEPS = 30
# A path that leaves its plane by less than this fraction of its size does so only by rounding.
_FLAT_TOLERANCE = 1e-9
_ASCENT_STARTS = 24
_ASCENT_STEPS = 12
_VALUES_PER_BATCH = 2**18
# A longer path is first reduced to its convex hull, to save time.
_MAX_DIRECT_POINTS = 1000
_TABULATED_ANGLES = 4097


@dataclass(frozen=True)
class Hull:
    """A box around the path. The rows of `axes` are its directions."""

    axes: FloatArray
    half_widths: FloatArray
    centre: FloatArray

    @property
    def amplitude(self) -> float:
        return float(np.linalg.norm(self.half_widths))


def prismatic_hull(path: ArrayLike) -> Hull:
    """The box with the longest diagonal among those that just enclose the path, whose rows are points in space."""
    points = floats(path)
    middle = (points.max(axis=0) + points.min(axis=0)) / 2
    size = np.abs(points - middle).max()
    return box_around(points, _best_frame(_outline((points - middle) / size)) if size > 0 else np.eye(3))


def box_around(points: FloatArray, axes: FloatArray) -> Hull:
    rotated = points @ axes.T
    upper, lower = rotated.max(axis=0), rotated.min(axis=0)
    return Hull(axes, (upper - lower) / 2, (upper + lower) / 2 @ axes)


def _outline(points: FloatArray) -> FloatArray:
    """The points that can touch a box. For a long path these are the vertices of its convex hull."""
    if len(points) <= _MAX_DIRECT_POINTS:
        return points
    from scipy.spatial import ConvexHull  # slow to import, and seldom needed

    # Rounding to a hundred-thousandth of the path's size merges repeated cycles. Qhull's QJ allows flat paths.
    distinct = np.unique(points.round(5), axis=0)
    if len(distinct) <= _MAX_DIRECT_POINTS:
        return distinct
    return distinct[ConvexHull(distinct, qhull_options="QJ").vertices]


def _best_frame(points: FloatArray) -> FloatArray:
    upper_bound = _upper_bound(points)
    half_side = _MAX_ROTATION / _CELLS
    steps = np.linspace(half_side - _MAX_ROTATION, _MAX_ROTATION - half_side, _CELLS)
    cells = np.array(list(product(steps, repeat=3)))
    best, best_frame = 0.0, np.eye(3)
    flat = np.abs(points[:, 2]).max() < _FLAT_TOLERANCE
    widths = _flat_widths(points) if flat else partial(_widths, points)
    for level in range(_REFINEMENTS + 1):
        if flat:
            # A tube's path lies in a plane, and mirroring a box in it turns the rotation (x, y, z) into (−x, −y, z).
            cells = cells[cells[:, 0] > -half_side / 2]
        frames = _rotations(cells)
        values = (widths(frames.reshape(-1, 3)).reshape(-1, 3) ** 2).sum(axis=1) / 4
        value, frame = _ascend(points, frames[np.argsort(values)[-_ASCENT_STARTS:]])
        if value > best:
            best, best_frame = value, frame
        if level == _REFINEMENTS or best >= upper_bound * (1 - _BOUND_TOLERANCE):
            break
        candidates = cells[values >= best * (1 - np.sqrt(2) * 3 * half_side**2)]
        if not len(candidates):
            break
        half_side /= 2
        cells = (candidates[:, None] + half_side * _CORNERS).reshape(-1, 3)
    return best_frame


def _upper_bound(points: FloatArray) -> float:
    """f of an enclosing ellipsoid, which is the same in every frame. Lines and ellipses reach this bound."""
    weights, lowest = np.full(len(points), 1 / len(points)), np.inf
    for _ in range(_ELLIPSOID_STEPS):
        moments = (points.T * weights) @ points + 1e-9 * np.eye(3)
        distances = ((points @ np.linalg.inv(moments)) * points).sum(axis=1)
        lowest = min(lowest, distances.max() * np.trace(moments))
        # Weighting the outermost points more shrinks the ellipsoid around the path.
        weights *= distances / (weights @ distances)
    return float(lowest)


def _rotations(vectors: FloatArray) -> FloatArray:
    """Rodrigues' formula, by way of the unit quaternion."""
    angle = np.linalg.norm(vectors, axis=1)
    w = np.cos(angle / 2)
    x, y, z = vectors.T * np.sinc(angle / (2 * np.pi)) / 2
    rows = [
        [0.5 - y * y - z * z, x * y - w * z, x * z + w * y],
        [x * y + w * z, 0.5 - x * x - z * z, y * z - w * x],
        [x * z - w * y, y * z + w * x, 0.5 - x * x - y * y],
    ]
    return 2 * np.moveaxis(np.array(rows), 2, 0)


def _widths(points: FloatArray, directions: FloatArray) -> FloatArray:
    # Single precision is enough for choosing cells, and is faster.
    coarse, along = points.astype(np.float32), directions.T.astype(np.float32)
    batch = max(_VALUES_PER_BATCH // len(points), 64)
    widths = [np.ptp(coarse @ along[:, at : at + batch], axis=0) for at in range(0, along.shape[1], batch)]
    return floats(np.concatenate(widths))


def _flat_widths(points: FloatArray) -> Callable[[FloatArray], FloatArray]:
    """A flat path's width depends on one angle, so a table of it serves every frame.

    Interpolation underestimates a width by less than 10⁻⁶, which is far below the tolerance of the search.
    """
    angles = np.linspace(0, np.pi, _TABULATED_ANGLES)
    table = _widths(points, np.column_stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)]))

    def widths(directions: FloatArray) -> FloatArray:
        x, y, _ = directions.T
        return np.hypot(x, y) * np.interp(np.arctan2(y, x) % np.pi, angles, table)

    return widths


def _ascend(points: FloatArray, frames: FloatArray) -> tuple[float, FloatArray]:
    """Local ascent: rotate each frame towards the chords that span its box, which never lowers f. Return the best."""
    for _ in range(_ASCENT_STEPS):
        heights = frames.reshape(-1, 3) @ points.T
        chords = (points[heights.argmax(axis=1)] - points[heights.argmin(axis=1)]).reshape(frames.shape)
        left, _, right = np.linalg.svd(chords * (chords * frames).sum(axis=2, keepdims=True))
        frames = left @ right
    values = (np.ptp(frames @ points.T, axis=2) ** 2).sum(axis=1) / 4
    return float(values.max()), frames[values.argmax()]
