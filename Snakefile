# From a fatigue laboratory's machine files to strain-life constants, a report and solver cards.
#
#   raw files -> reduce_specimen -------+-> fit_constants -> compare_estimates -+-> fit_chaboche -> write_cards
#             -> evaluate_tensile_test -+                                       +-> plot_fits       -> assess_fatigue
#
#   all of these -> collect_results -> write_tables, compose_report -> render_report -> publish
#
#   snakemake --cores 2                                    the example, into reports/
#   snakemake --cores 2 --configfile my/config.yaml        your campaign; add --config out=DIR for another folder
#   snakemake --list-rules                                 what each rule does
#
# The rules are in pipeline/strainfit/workflow/rules.smk. Add your own at the end of this file: see docs/running.md.
from strainfit.workflow.start import RULES


include: RULES


rule results:
    """The report, the tables and the cards. Snakemake takes its default target from this file only."""
    input:
        rules.all.input,
