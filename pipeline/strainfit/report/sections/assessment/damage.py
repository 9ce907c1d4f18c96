"""The damage of a load history, in words and tables."""

from collections import Counter

from strainfit.assessment.damage.answer import HistoryDamage
from strainfit.core.models import Estimate
from strainfit.core.numbers import format_number
from strainfit.laws.notch_rules import RULES
from strainfit.report.cells import cycles_text, life_format, rounded_cycles
from strainfit.report.digits import number_format
from strainfit.report.document import Facts, ReportTable
from strainfit.report.sections.assessment.wording import computed_cycles, megapascals, percent, rule_text, with_interval

_LISTED_ROWS = 8


def _blocks(blocks: float) -> str:
    return rounded_cycles(blocks) if blocks >= 1000 else format_number(blocks, 3)


def _share(fraction: float) -> str:
    return f"{100 * fraction:.1f} %"


def blocks_text(answer: HistoryDamage) -> str:
    if answer.blocks is None:
        return "no finite life"
    blocks = Estimate(value=answer.blocks, low=answer.low, high=answer.high)
    text_of = life_format(blocks) if answer.blocks >= 100 else number_format(blocks, 3)
    return with_interval(blocks, text_of if answer.low and answer.high else _blocks, "blocks")


def damage_facts(answer: HistoryDamage) -> Facts:
    values = [value for _, value in answer.outline]
    text_of = percent if answer.quantity == "strain" else megapascals
    scaled = "" if answer.scale == 1 else f", after scaling by {answer.scale:g}"
    entries = [
        (answer.quantity.replace("_", " ").capitalize(), f"{text_of(min(values))} to {text_of(max(values))}{scaled}"),
        ("Points per block", cycles_text(answer.points)),
        ("Loops per block", cycles_text(answer.loop_count)),
    ]
    if answer.rule:
        entries.append(("Notch", f"Kt {answer.kt:g}, {RULES[answer.rule].title}, net section {answer.net_section}"))
    elif answer.kt:
        entries.append(("Notch", f"Kt {answer.kt:g}, elastic"))
    if answer.mean_stress_rule:
        entries.append(("Mean stress rule", rule_text(answer.mean_stress_rule, answer.walker_gamma)))
    shortest, longest = map(computed_cycles, answer.valid_range)
    below, above = _share(answer.fraction_below_range), _share(answer.fraction_above_range)
    entries += [
        ("Damage per block", f"{answer.damage:.2e}"),
        ("Extrapolated damage", f"{below} from lives below {shortest} cycles, {above} from lives above {longest}"),
    ]
    if answer.blocks_without_mean_stress:
        entries.append(("Life without correction", f"{_blocks(answer.blocks_without_mean_stress)} blocks"))
    return Facts(entries=[*entries, ("Design life" if answer.curve == "design" else "Life", blocks_text(answer))])


def loops_table(answer: HistoryDamage) -> ReportTable:
    """Loops that are equal in the printed digits share a row."""
    has_stress, has_strain = answer.loops[0].stress_amplitude is not None, answer.loops[0].strain_amplitude is not None
    counts: Counter[tuple[str, ...]] = Counter()
    damages: dict[tuple[str, ...], float] = {}
    for loop in answer.loops:
        stresses = [f"{round(stress or 0, 1) + 0.0:.1f}" for stress in (loop.stress_amplitude, loop.mean_stress)]
        row = (*has_strain * [percent(loop.strain_amplitude)], *has_stress * stresses, rounded_cycles(loop.cycles))
        counts[row] += loop.count
        damages[row] = damages.get(row, 0) + loop.damage
    rows = sorted(damages, key=damages.__getitem__, reverse=True)[:_LISTED_ROWS]
    is_merged = len(answer.loops) < answer.loop_count
    return ReportTable(
        caption="The most damaging loops." if len(rows) < len(damages) else "The loops of a block.",
        header=[
            "Count",
            *has_strain * ["Strain amplitude"],
            *has_stress * ["Stress amplitude (MPa)", "Mean stress (MPa)"],
            "Life (cycles)",
            "Fraction of damage",
        ],
        rows=[[cycles_text(counts[row]), *row, _share(damages[row] / (answer.damage or 1))] for row in rows],
        note="Each row is a class of similar loops. The damage was calculated loop by loop." if is_merged else "",
    )
