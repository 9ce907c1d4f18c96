"""Cards, paths and records for the tests of assessments, and a brute force for the hull."""

import json
from pathlib import Path

import numpy as np

from strainfit.calibration.fit import calibrate
from strainfit.cards.model import Card
from strainfit.cards.reading import read_card
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.simulation.record import with_noise
from tests.calibration.campaigns import MODULUS, campaign
from tests.simulation.record import Drive, SimulatedSpecimen, simulate

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
AISI_4340_FILE = EXAMPLES / "aisi4340.yaml"
AISI_4340 = read_card(AISI_4340_FILE)
S460N = read_card(EXAMPLES / "s460n.yaml")
INCOMPATIBLE = Card(modulus=210000, sigma_f=1160, b=-0.081, epsilon_f=1.1, c=-0.65, K=1060, n=0.14)
ANGLE = np.linspace(0, 2 * np.pi, 360, endpoint=False)


def changed(card=AISI_4340, **values):
    return card.model_copy(update=values)


def card_file(folder, card=AISI_4340, **values):
    path = folder / "card.json"
    content = card.model_dump(mode="json", exclude_defaults=True) | values
    path.write_text(json.dumps({key: value for key, value in content.items() if value is not None}), encoding="utf-8")
    return path


def table_file(folder, text, name="table.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def codes(answer):
    warnings = answer["warnings"] if isinstance(answer, dict) else [notice.model_dump() for notice in answer.warnings]
    return [notice["code"] for notice in warnings]


def fitted_card(seed=1, **plan):
    """The card of a simulated campaign, with its joint uncertainty."""
    fit = calibrate(campaign(seed, **plan), MODULUS, CalibrationSettings(), seed=0, brief=True)
    constants = {name: fit.constants[name] for name in ("sigma_f", "b", "epsilon_f", "c", "K", "n")}
    values = {name: estimate.value for name, estimate in constants.items()}
    known = {"intervals": constants, "uncertainty": fit.uncertainty, "valid_range": fit.valid_range}
    return Card(modulus=MODULUS, poisson=0.3, **values, **known)


def thin_record(width=5e-6, cycles=2000, samples=100, noise=2e-5, stress_noise=1.0, seed=0, waveform="sine", n=0.15):
    """Masing loops of 250 MPa that are `width` wide at their mean stress."""
    plastic = width / 2 / (1 - 2 ** (1 - 1 / n))
    history = SimulatedSpecimen(250 / 200_000 + plastic, 250, 200_000, n, cycles, onset=None).history()
    return with_noise(simulate(history, Drive(samples, 0.04, waveform)), noise, stress_noise, seed)


def brute_force_hull(points, steps=46):
    """Eqs. 3 to 5 of Mamiya et al. as printed, on a grid of their three angles and then on ever finer ones."""

    def diagonals(angles):
        (c1, c2, c3), (s1, s2, s3) = np.cos(angles.T), np.sin(angles.T)
        frames = np.array(
            [
                [c2 * c3, -s1 * s2 * c3 + c1 * s3, c1 * s2 * c3 + s1 * s3],
                [-c2 * s3, s1 * s2 * s3 + c1 * c3, -c1 * s2 * s3 + s1 * c3],
                [-s2, -s1 * c2, c1 * c2],
            ]
        )
        return np.sqrt(sum(np.ptp(points @ axis, axis=0) ** 2 for axis in frames)) / 2

    def grid(half_span, count):
        return np.stack(np.meshgrid(*[np.linspace(-half_span, half_span, count)] * 3), axis=-1).reshape(-1, 3)

    angles, span = grid(np.pi / 3, steps), 2 * np.pi / 3 / (steps - 1)
    for _ in range(4):
        values = np.concatenate([diagonals(part) for part in np.array_split(angles, len(angles) // 2000 + 1)])
        angles = (angles[np.argsort(values)[-20:], None] + grid(span, 5)).reshape(-1, 3)
        span /= 2.5
    return values.max()


def awkward_paths(generator, points=24):
    """Paths of every kind that could mislead a search."""
    turn = np.linspace(0, 2 * np.pi, points, endpoint=False)
    flat = np.zeros(points)
    directions = generator.normal(size=(points, 3))
    on_sphere = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    spikes = np.where(np.arange(points) % 2, 0.2, generator.uniform(0.9, 1, points))
    return {
        "cloud": generator.normal(size=(points, 3)) * generator.uniform(0.1, 1, 3),
        "walk": generator.normal(size=(points, 3)).cumsum(axis=0),
        "sphere": on_sphere,
        "star in space": on_sphere * spikes[:, None],
        "flat star": np.column_stack([spikes * np.cos(turn), spikes * np.sin(turn), flat]),
        "rippled circle": np.column_stack([np.cos(turn), np.sin(turn) + 0.004 * np.sin(5 * turn), flat]),
        "lissajous": np.sin(turn[:, None] * generator.integers(1, 5, 3) + generator.uniform(0, 6, 3)),
        "triangle": generator.normal(size=(3, 3)),
        "needle": generator.normal(size=(points, 3)) * [1, 1e-3, 1e-6] + 50,
    }
