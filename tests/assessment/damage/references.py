"""Independent calculations of the loops of a history."""

import numpy as np
import pandas as pd
from pylife.materiallaws.notch_approximation_law import ExtendedNeuber
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
from pylife.stress.rainflow.recorders import FKMNonlinearRecorder


def pylife_amplitudes(history):
    """The loops that pyLife's four-point method closes in one more repeat of the block."""
    detector = FourPointDetector(recorder=LoopValueRecorder()).process(np.tile(history, 2))
    before = len(detector.recorder.values_from)
    recorder = detector.process(history).recorder
    return np.abs(np.subtract(recorder.values_from, recorder.values_to))[before:] / 2


def pylife_notch_loops(card, kt, history):
    """The second run of pyLife's HCM algorithm is the repeated block. Its Neuber rule has a yielding net section."""
    law, recorder = ExtendedNeuber(card.modulus, card.K, card.n, kt), FKMNonlinearRecorder()
    detector = FKMNonlinearDetector(recorder=recorder, notch_approximation_law=law, binner=None)
    loads = pd.Series(kt * history)
    detector.process_hcm_first(loads).process_hcm_second(loads)
    loops = recorder.collective
    return loops[loops.run_index == 2]
