"""Simulated records with each defect and their true values, for the tests and for benchmarks/hard_records.py."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.specimen import reduce_specimen
from strainfit.simulation.record import with_noise
from tests.simulation import defects
from tests.simulation.record import Drive, SimulatedSpecimen, select, simulate

USUAL = SimulatedSpecimen(cycles=1500, onset=1100, softening=0.08)
SMALL = replace(USUAL, strain_amplitude=0.002, stress_amplitude=320.0)
LONG = replace(USUAL, cycles=30_000, onset=22_000)
SPARSE = np.unique(np.r_[1:11, 100:30_001:100])
CYCLES_AFTER_FRACTURE = 150
TRIANGLE = Drive()


def reduce(record, settings=None, **given):
    return reduce_specimen(lambda: iter([record]), None, settings or ReductionSettings(), **given)


@dataclass(frozen=True)
class Case:
    """`before` and `after` add defects before and after the noise. `warnings` are codes that must be raised."""

    specimen: SimulatedSpecimen = USUAL
    drive: Drive = TRIANGLE
    before: Callable = lambda record: record
    after: Callable = lambda record: record
    strain_noise: float = 5e-6
    logged: np.ndarray | None = None
    unloaded_cycles: int = 0
    warnings: tuple[str, ...] = ()
    serrated: bool = False

    def record(self, seed=0, cracked=True):
        history = (self.specimen if cracked else replace(self.specimen, onset=None)).history()
        if self.unloaded_cycles:
            columns = {name: row for name, row in vars(history).items() if isinstance(row, np.ndarray)}
            history = replace(
                history, **{k: np.pad(row, (0, self.unloaded_cycles), "edge") for k, row in columns.items()}
            )
        clean = self.before(simulate(history, self.drive, self.logged))
        return self.after(with_noise(clean, strain=self.strain_noise, stress=0.5, seed=seed))

    def truth(self, cycle):
        """The stress amplitude of a cycle, and the width and energy of its loop from Masing's closed forms."""
        metal = self.specimen
        history = metal.history()
        stress_range = history.peak_stress[cycle - 1] - history.valley_stress[cycle - 1]
        plastic_range = 2 * metal.strain_amplitude - stress_range / metal.modulus
        width = plastic_range * (1 - 2 * 0.5 ** (1 / metal.n))
        return stress_range / 2, width, (1 - metal.n) / (1 + metal.n) * stress_range * plastic_range


def no_counter(record):
    return defects.without(record, "cycle")


def bare(record):
    return defects.without(record, "cycle", "time")


def broken(compression):
    return lambda record: defects.break_after(record, USUAL.cycles, compression)


def spiked(record):
    return defects.add_spikes(defects.add_spikes(record, "stress", 60), "strain", 60, seed=1)


def serrated(record):
    return defects.add_serrations(record, 100)


def half_cycles(record):
    return defects.count_half_cycles(record, Drive.period)


WORST = replace(USUAL, ramp_in=15, mean_strain=0.003, mean_stress=90.0, softening=0.35)
HOLD = Drive(samples_per_cycle=200, period=20, hold=0.5)

CASES = {
    "plain": Case(),
    "no counter": Case(after=no_counter, warnings=("cycles_counted",)),
    "no counter, no clock": Case(after=bare, warnings=("cycles_counted",)),
    "counter restarts": Case(after=lambda r: defects.restart_counter(r, 617), warnings=("counter_restarted",)),
    "counter of half cycles": Case(after=half_cycles, warnings=("counter_half_cycles",)),
    "counter sticks": Case(after=lambda r: defects.stick_counter(r, 400, 150), warnings=("counter_disagrees",)),
    "every 100th cycle": Case(LONG, logged=SPARSE),
    "every 100th, only a clock": Case(LONG, logged=SPARSE, after=no_counter, warnings=("cycles_from_clock",)),
    "every 100th from the start, only a clock": Case(
        LONG, logged=np.r_[1, 100:30_001:100], after=no_counter, warnings=("cycles_from_clock",)
    ),
    "every 100th, half cycles": Case(LONG, logged=SPARSE[9:], after=half_cycles, warnings=("counter_half_cycles",)),
    "every 100th, counter restarts": Case(
        LONG, logged=SPARSE, after=lambda r: defects.restart_counter(r, 12_350), warnings=("counter_restarted",)
    ),
    "every 100th, strain noise": Case(LONG, logged=SPARSE, strain_noise=1e-4),
    "sine": Case(drive=Drive(waveform="sine")),
    "sampling out of step": Case(drive=Drive(samples_per_cycle=93.7)),
    "40 samples a cycle": Case(drive=Drive(samples_per_cycle=40)),
    "hold with relaxation": Case(drive=HOLD),
    "hold, strain noise, no counter": Case(drive=HOLD, strain_noise=1e-4, after=no_counter),
    "strain noise 1e-4": Case(strain_noise=1e-4, warnings=("strain_noise",)),
    "strain noise at 0.2 %": Case(SMALL, strain_noise=1e-4, after=no_counter, warnings=("strain_noise",)),
    "strain noise at 0.2 %, sine": Case(SMALL, Drive(waveform="sine"), strain_noise=1e-4),
    "strain noise at 0.2 %, 400 samples": Case(SMALL, Drive(samples_per_cycle=400), strain_noise=1e-4),
    "spikes": Case(after=spiked, warnings=("stress_spikes_removed", "strain_spikes_removed")),
    "wide spikes, no counter": Case(
        after=lambda r: no_counter(defects.add_spikes(r, "stress", 40, width=3)), warnings=("stress_spikes_removed",)
    ),
    "serrations": Case(drive=Drive(samples_per_cycle=200), before=serrated, after=no_counter, serrated=True),
    "ramp-in": Case(replace(USUAL, ramp_in=20), after=no_counter, warnings=("ramp_in",)),
    "mean strain, relaxing mean stress": Case(replace(USUAL, mean_strain=0.005, mean_stress=150.0), after=no_counter),
    "35 % softening": Case(replace(USUAL, softening=0.35)),
    "30 % hardening": Case(replace(USUAL, softening=-0.3)),
    "after fracture, no load": Case(
        before=broken(0), unloaded_cycles=CYCLES_AFTER_FRACTURE, warnings=("cycles_after_fracture",)
    ),
    "after fracture, no counter": Case(
        before=broken(0), after=bare, unloaded_cycles=CYCLES_AFTER_FRACTURE, warnings=("cycles_after_fracture",)
    ),
    "after fracture, faces touch": Case(
        before=broken(0.8), after=no_counter, unloaded_cycles=CYCLES_AFTER_FRACTURE, warnings=("cycles_after_fracture",)
    ),
    "ends within a cycle": Case(after=lambda r: select(r, slice(-90))),
    "time runs backwards": Case(
        after=lambda r: no_counter(defects.restart_clock(r, 2001.0)), warnings=("time_runs_backwards",)
    ),
    "a pause, no counter": Case(after=lambda r: no_counter(defects.pause(r, 2001.0, 4e4)), warnings=("clock_gaps",)),
    "missing values": Case(after=lambda r: defects.lose_values(r, 0.01), warnings=("missing_stress", "missing_strain")),
    "all at once, no counter": Case(
        WORST,
        Drive(samples_per_cycle=201.3, waveform="sine"),
        before=lambda r: broken(0)(serrated(r)),
        after=lambda r: defects.lose_values(spiked(no_counter(defects.restart_clock(r, 2001.0))), 0.001),
        serrated=True,
        strain_noise=1e-4,
        unloaded_cycles=CYCLES_AFTER_FRACTURE,
    ),
    "all at once, half cycles that restart": Case(
        WORST,
        before=broken(0.5),
        after=lambda r: spiked(defects.restart_counter(half_cycles(r), 1250)),
        strain_noise=1e-4,
        unloaded_cycles=CYCLES_AFTER_FRACTURE,
        warnings=("counter_restarted", "counter_half_cycles"),
    ),
}


def errors(case, summary):
    """Relative errors of the 1 % life, of the modulus and of the stable loop."""
    life = summary.lives["asymmetry_1"]
    stable = life.stable
    stress, width, energy = case.truth(stable.cycle)
    pairs = {
        "life": (life.cycles, case.specimen.life(1)),
        "modulus": (summary.modulus, case.specimen.modulus),
        "stress": (stable.stress_amplitude, stress),
        "strain": (stable.strain_amplitude, case.specimen.strain_amplitude),
        "width": (stable.loop_width, width),
        "energy": (stable.loop_energy, energy),
    }
    if case.drive.hold or case.serrated:
        # Masing's closed forms cover neither holds nor serrations.
        del pairs["width"], pairs["energy"]
    return {name: np.inf if found is None else found / true - 1 for name, (found, true) in pairs.items()}


def false_cracks(summary):
    return [name for name, life in summary.lives.items() if name != "fracture" and life.status == "detected"]
