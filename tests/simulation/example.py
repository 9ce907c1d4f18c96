"""A simulated campaign taken from its files to its constants, without the workflow around it."""

from pathlib import Path

from strainfit.calibration.fit import calibrate
from strainfit.campaign.loading import load_campaign
from strainfit.campaign.observation import Observation
from strainfit.workflow.specimen import reduce_files


def reduce_campaign(simulated):
    """Each specimen's summary, by name, and the campaign's config."""
    path = Path(simulated.config)
    campaign = load_campaign(path)
    (group,) = campaign.groups
    summaries = {
        specimen.name: reduce_files(
            [path.parent / file for file in specimen.files],
            specimen.reading,
            campaign.config.reduction,
            specimen.modulus,
            specimen.strain_amplitude,
        ).summary
        for specimen in group.specimens
    }
    return summaries, campaign.config


def onset_constants(summaries, config):
    observations = []
    for name, summary in summaries.items():
        life = summary.lives["onset"]
        amplitudes = life.stable.model_dump(
            include={"strain_amplitude", "stress_amplitude", "plastic_strain_amplitude"}
        )
        observations.append(
            Observation(specimen=name, cycles=life.cycles, runout=life.status == "runout", **amplitudes)
        )
    return calibrate(
        observations, config.material.modulus, config.calibration, config.seed, "onset", brief=True
    ).constants
