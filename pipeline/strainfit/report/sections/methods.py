"""A description of the methods that this campaign used, with its settings."""

from strainfit.core.wording import listing
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.report import criteria
from strainfit.report.cells import range_text
from strainfit.report.document import Facts, Paragraph, Section
from strainfit.results.model import CampaignResults, GroupResults

_PLASTIC_STRAIN = {
    "difference": "the total amplitude less the elastic one",
    "loop_width": "half of the loop's width at its mean stress",
}
_DIRECTIONS = {
    "life": "with log life regressed on log amplitude, and for the cyclic curve log plastic strain on log stress",
    "amplitude": "with log amplitude regressed on log life, and for the cyclic curve log stress on log plastic strain",
}
_TENSILE_POINTS = {
    "forced": "Each line is forced through that point, and only its slope is fitted to the fatigue tests.",
    "one_more_point": "That point joins the fatigue tests as one more point of the fit.",
}
_LIFE_ERROR = (
    "The root mean square of log(predicted/observed life), as a factor. "
    "A runout counts only where it outlasted the prediction."
)
_REFERENCE = (
    "M. Janković, About some various interpretations of the fatigue criterion at low number of strain cycles, "
    "Facta Universitatis, Mechanical Engineering 1 (8), 2001, 955–964."
)


def section(results: CampaignResults) -> Section:
    groups = results.groups
    has_records = any(specimen.source == "files" for group in groups for specimen in group.specimens)
    entries = [*_lives(groups, has_records), ("Stable loop", _stable_loop(results) if has_records else "")]
    fitted = [group for group in groups if group.criteria]
    for title, describe in (("Constants", _constants), ("Intervals", _intervals), ("Tensile data", _tensile)):
        # Groups may differ in their settings, and those that agree share a paragraph.
        texts: dict[str, list[str]] = {}
        for group in groups if describe is _tensile else fitted:
            texts.setdefault(describe(group), []).append(group.name)
        entries += [
            (title, f"For {listing(names)}: {text}" if texts.keys() - {text} and text else text)
            for text, names in texts.items()
        ]
    if fitted:
        entries.append(("Miss in life", _LIFE_ERROR))
    entries.append(("Reference", _REFERENCE))
    simulated = Paragraph(text="The records were simulated, and then treated as measured ones are.")
    facts = Facts(entries=[(title, text) for title, text in entries if text])
    return Section(title="Methods", parts=[simulated, facts] if results.simulated else [facts])


def _lives(groups: list[GroupResults], has_records: bool) -> list[tuple[str, str]]:
    names = list(dict.fromkeys(name for group in groups for name in group.criteria))
    sentences = []
    if any(name == "onset" or name.startswith("asymmetry") for name in names):
        sentences.append(
            "The faces of a crack still bear on each other under compression, so a cracked specimen loses mainly "
            "its tensile peak. Hardening and softening, by contrast, change the two peaks together."
        )
    if names and has_records:
        sentences.append("Where a specimen broke before a criterion was met, that life is its last cycle.")
    return [("Lives", " ".join(sentences)), *((criteria.label(name), criteria.sentence(name)) for name in names)]


def _stable_loop(results: CampaignResults) -> str:
    settings = results.config.reduction
    return (
        "Each criterion takes its amplitudes midway through its own life. The elastic strain amplitude is the stress "
        f"amplitude over E, and the plastic one is {_PLASTIC_STRAIN[settings.plastic_strain]}. "
        f"Stress and strain are {settings.measures} measures."
    )


def _constants(group: GroupResults) -> str:
    settings = group.settings
    if all(group.calibrations[name].method == "total_strain" for name in group.criteria):
        text = "No stress is known, so the sum of Basquin's and the Coffin-Manson law is fitted to total strain."
    else:
        cut_off = f"under {settings.min_plastic_strain:g}" if settings.min_plastic_strain else "that are not positive"
        text = (
            f"The laws of Basquin, Coffin-Manson and Ramberg-Osgood are straight lines in logarithms, "
            f"{_DIRECTIONS[settings.regress]}. Plastic strains {cut_off} stay out of the last two. "
            "The compatible constants are n' = b/c and K' = σf'/εf'^(b/c)."
        )
    if any(group.calibrations[name].mean_stress for name in group.criteria):
        text += (
            " Tests with a mean stress enter the fits of life with the fully reversed amplitudes of equal life, by "
            "Walker's rule. The cyclic curve uses the measured amplitudes."
        )
    if settings.valid_range:
        text += f" Only the levels whose median life is {range_text(settings.valid_range)} cycles are fitted."
    return text


def _intervals(group: GroupResults) -> str:
    fits = [group.calibrations[name] for name in group.criteria]
    sentences = ["Intervals are two-sided at 95 %, and assume log-normal lives with one scatter at all amplitudes."]
    if any(fit.regressions for fit in fits):
        sentences.append("A line through failures alone is fitted by least squares, with intervals from Student's t.")
    if any(point.runout and not point.below_limit for fit in fits for point in fit.points):
        sentences.append("A runout is a lower bound on life, and a fit that has one is by censored maximum likelihood.")
    if any(fit.fatigue_limit for fit in fits):
        sentences.append("Runouts below the fatigue limit determine that limit, and are left out of the fits of life.")
    if any(line.runouts for fit in fits for line in fit.regressions.values()):
        sentences.append("The intervals of such a line come from integrating that likelihood at seeded points.")
    if any("ramberg_osgood" in fit.regressions for fit in fits):
        sentences.append("Where the machine set the strain, the intervals of K' and n' allow for that.")
    sentences.append(
        "The direct fit has profile intervals. Derived values and bands come from joint draws of the constants, and "
        f"the design curve is the lower tolerance limit {group.settings.design.label}."
    )
    return " ".join([*sentences, _stated_errors(group.settings)])


def _stated_errors(settings: CalibrationSettings) -> str:
    stated = [f"{source.replace('_', ' ')} ±{100 * error:g} %" for source, error in settings.errors if error]
    if not stated:
        return "No errors of measurement were stated, so the intervals hold the scatter of the tests alone."
    return f"These stated errors are included: {listing(stated)}."


def _tensile(group: GroupResults) -> str:
    material = group.material
    if material.reduction_of_area is None or material.fracture_ductility is None:
        return ""
    text = (
        f"A reduction of area Z = {material.reduction_of_area:.3g} gives the true fracture ductility "
        f"δf = −ln(1 − Z) = {material.fracture_ductility:.4g}. Coffin takes c = −1/2 and C = δf/2, and Martin "
        "c = −1/2 and C = (√2/4)·δf."
    )
    if not any(column.source == "both" for column in group.comparison):
        return text
    strength = material.fracture_strength
    elastic = f", and the true fracture strength of {strength:.0f} MPa over E as its elastic one" if strength else ""
    return (
        f"{text} The tensile test also counts as a fatigue test of N = 1/4, 1/2 or 1, with δf as its plastic "
        f"amplitude{elastic}. {_TENSILE_POINTS[group.settings.tensile_point]}"
    )
