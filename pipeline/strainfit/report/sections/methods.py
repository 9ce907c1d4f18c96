"""A description of the methods that this campaign used, with its settings."""

from strainfit.core.wording import listing
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.report import criteria
from strainfit.report.cells import range_text
from strainfit.report.document import Facts, Paragraph, Section, in_both
from strainfit.results.model import CampaignResults, GroupResults

_PLASTIC_STRAIN = {
    "difference": "the total amplitude minus the elastic amplitude",
    "loop_width": "half the width of the hysteresis loop at its mean stress",
}
_DIRECTIONS = {
    "life": "Log life is regressed on log amplitude and, for the cyclic curve, log plastic strain on log stress.",
    "amplitude": "Log amplitude is regressed on log life and, for the cyclic curve, log stress on log plastic strain.",
}
_TENSILE_POINTS = {
    "forced": "Each line is forced through that point, and only its slope is fitted to the fatigue tests.",
    "one_more_point": "That point is used in the fit like a fatigue test.",
}
_LIFE_ERROR = (
    "The root mean square of log(predicted life / observed life), expressed as a factor. "
    "A runout contributes only if it exceeded the predicted life."
)
_SYMBOLS = (
    "σf' and b are the fatigue strength coefficient and exponent. εf' and c are the fatigue ductility coefficient and "
    "exponent. K' is the cyclic strength coefficient, and n' is the cyclic strain hardening exponent. E is the elastic "
    "modulus. N is the life in cycles, and 2N is the life in reversals."
)
_ROUNDING = (
    "A result is rounded to the digits that its confidence interval supports, and design lives are rounded down. "
    "The file constants.csv and the material cards have all digits."
)
_REFERENCE = (
    "M. Janković, About some various interpretations of the fatigue criterion at low number of strain cycles, "
    "Facta Universitatis, Mechanical Engineering 1 (8), 2001, 955–964."
)


def section(results: CampaignResults) -> Section:
    groups = results.groups
    has_records = any(specimen.source == "files" for group in groups for specimen in group.specimens)
    entries = [*_lives(groups, has_records), ("Half-life loop", _stable_loop(results) if has_records else "")]
    fitted = [group for group in groups if group.criteria]
    for title, describe in (("Constants", _constants), ("Uncertainty", _intervals), ("Tensile data", _tensile)):
        # Groups may differ in their settings, and those that agree share a paragraph.
        texts: dict[str, list[str]] = {}
        for group in groups if describe is _tensile else fitted:
            texts.setdefault(describe(group), []).append(group.name)
        entries += [
            (title, f"For {listing(names)}: {text}" if texts.keys() - {text} and text else text)
            for text, names in texts.items()
        ]
    if fitted:
        entries += [("RMS error in life", _LIFE_ERROR), ("Symbols", _SYMBOLS), ("Rounding", _ROUNDING)]
    entries.append(("Reference", _REFERENCE))
    simulated = Paragraph(text="The data were simulated, and then evaluated in the same way as measured data.")
    facts = Facts(entries=[(title, text) for title, text in entries if text])
    return in_both(Section(title="Methods", parts=[simulated, facts] if results.simulated else [facts]))


def _lives(groups: list[GroupResults], has_records: bool) -> list[tuple[str, str]]:
    names = list(dict.fromkeys(name for group in groups for name in group.criteria))
    sentences = []
    if any(name == "onset" or name.startswith("asymmetry") for name in names):
        sentences.append(
            "A crack closes in compression, so it mainly lowers the tensile peak stress. Cyclic hardening and "
            "softening change both peaks together. The ratio of the peaks is therefore used to detect crack initiation."
        )
    if names and has_records:
        sentences.append("If a specimen broke before a criterion was met, its last cycle is taken as the life.")
    return [
        ("Failure criteria", " ".join(sentences)),
        *((criteria.label(name), criteria.sentence(name)) for name in names),
    ]


def _stable_loop(results: CampaignResults) -> str:
    settings = results.config.reduction
    return (
        "For each criterion, the stable amplitudes are taken at half of its life. The elastic strain amplitude is the "
        f"stress amplitude divided by E. The plastic strain amplitude is {_PLASTIC_STRAIN[settings.plastic_strain]}. "
        f"{settings.measures.capitalize()} stress and strain are used."
    )


def _constants(group: GroupResults) -> str:
    settings = group.settings
    if all(group.calibrations[name].method == "total_strain" for name in group.criteria):
        text = "No stresses are known, so the sum of the Basquin and Coffin-Manson laws is fitted to total strain."
    elif not any(law != "basquin" for name in group.criteria for law in group.calibrations[name].regressions):
        first, second = ("life", "stress") if settings.regress == "life" else ("stress", "life")
        text = f"Basquin's law is fitted by regression of log {first} on log {second}."
    else:
        cut_off = f"below {settings.min_plastic_strain:g}" if settings.min_plastic_strain else "that are not positive"
        text = (
            "The Basquin, Coffin-Manson and Ramberg-Osgood laws are fitted as straight lines on log-log axes. "
            f"{_DIRECTIONS[settings.regress]} Plastic strain amplitudes {cut_off} are not used in the last two fits. "
            "The compatible constants are n' = b/c and K' = σf'/εf'^(b/c)."
        )
    if any(group.calibrations[name].mean_stress for name in group.criteria):
        text += (
            " For the fits of life, tests with a mean stress are converted to fully reversed amplitudes of equal life "
            "by Walker's rule. The cyclic curve uses the measured amplitudes."
        )
    if settings.valid_range:
        text += f" Only the levels whose median life is {range_text(settings.valid_range)} cycles are fitted."
    return text


def _intervals(group: GroupResults) -> str:
    fits = [group.calibrations[name] for name in group.criteria]
    sentences = ["Confidence intervals are two-sided at 95 %, and assume a log-normal distribution of life."]
    if any(fit.regressions for fit in fits):
        sentences.append("A line without runouts is fitted by least squares, with constant scatter and Student's t.")
    if any(point.runout and not point.below_limit for fit in fits for point in fit.points):
        sentences.append("A runout is a lower bound on life. Fits with runouts use censored maximum likelihood.")
    if any(fit.fatigue_limit for fit in fits):
        sentences.append("Runouts below the fatigue limit determine that limit, and are left out of the fits of life.")
    if any(line.runouts for fit in fits for line in fit.regressions.values()):
        sentences.append("Their intervals come from numerical integration of that likelihood.")
    if any("ramberg_osgood" in fit.regressions for fit in fits):
        sentences.append("The intervals of K' and n' allow for strain control, where it was used.")
    if any(fit.life_curve for fit in fits):
        sentences.append(
            "The bands of the life curve come from its posterior distribution, and allow for scatter that increases "
            "with life."
        )
    sentences.append(
        "Nonlinear fits have profile likelihood intervals. The intervals of derived values come from the joint "
        f"distribution of the constants. The design curve is the lower tolerance limit {group.settings.design.label}."
    )
    return " ".join([*sentences, _stated_errors(group.settings)])


def _stated_errors(settings: CalibrationSettings) -> str:
    stated = [f"{source.replace('_', ' ')} ±{100 * error:g} %" for source, error in settings.errors if error]
    if not stated:
        return "No measurement uncertainty was stated, so the intervals include only the scatter of the tests."
    return f"These measurement uncertainties are included: {listing(stated)}."


def _tensile(group: GroupResults) -> str:
    material = group.material
    if material.reduction_of_area is None or material.fracture_ductility is None:
        return ""
    text = (
        f"A reduction of area Z = {material.reduction_of_area:.3g} gives the true fracture ductility "
        f"δf = −ln(1 − Z) = {material.fracture_ductility:.4g}. With c = −1/2, Coffin's estimate has C = δf/2, and "
        "Martin's has C = (√2/4)·δf."
    )
    if not any(column.source == "both" for column in group.comparison):
        return text
    strength = material.fracture_strength
    elastic = (
        f", and the true fracture strength of {strength:.0f} MPa divided by E as its elastic amplitude"
        if strength
        else ""
    )
    return (
        f"{text} The tensile test is also treated as a fatigue test of N = 1/4, 1/2 or 1, with δf as its plastic "
        f"amplitude{elastic}. {_TENSILE_POINTS[group.settings.tensile_point]}"
    )
