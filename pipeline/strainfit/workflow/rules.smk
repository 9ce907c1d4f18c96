# The rules of a campaign, in the order of the method.
#
# <out> is the results folder, and <work> its hidden part. {specimen} and {group} are names that are safe in a path.
# A job's `fingerprint` is a hash of the content of its raw files, its settings, the code and the libraries. Snakemake
# repeats a job when that changes. Each rule calls the function of the same name in strainfit.workflow.steps.
from strainfit.workflow.snakefile import CampaignRules

campaign = CampaignRules(workflow, config)


pathvars:
    out=campaign.out,
    work=campaign.work,


localrules:
    all,
    publish,
    published_file,


rule all:
    """The report, the tables and the cards."""
    input:
        "<out>/report.html",
        "<out>/report.pdf",
        "<out>/report_short.pdf",
        "<out>/constants.csv",
        "<out>/results.json",


rule reduce_specimen:
    """Split a fatigue test into cycles, and find its life under each criterion and its stable loop."""
    input:
        campaign.raw_files,
    output:
        summary="<work>/reduced/{specimen}.json",
        loops="<work>/reduced/{specimen}.npz",
        cycles="<work>/reduced/{specimen}.csv",
    log:
        "<work>/logs/reduce_specimen.{specimen}.log",
    params:
        fingerprint=campaign.fingerprint("reduce_specimen"),
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule evaluate_tensile_test:
    """Find the modulus, the strengths and the ductility of a tensile test."""
    input:
        campaign.raw_files,
    output:
        "<work>/tensile/{specimen}.json",
    log:
        "<work>/logs/evaluate_tensile_test.{specimen}.log",
    params:
        fingerprint=campaign.fingerprint("evaluate_tensile_test"),
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule fit_constants:
    """Fit the Basquin, Coffin-Manson and Ramberg-Osgood constants of a group, once for each criterion."""
    input:
        fatigue=campaign.of_group(rules.reduce_specimen, "summary"),
        tensile=campaign.of_group(rules.evaluate_tensile_test),
    output:
        "<work>/groups/{group}/constants.json",
    log:
        "<work>/logs/fit_constants.{group}.log",
    params:
        fingerprint=campaign.fingerprint("fit_constants"),
    priority: 1
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule compare_estimates:
    """Compare the fits with each other and with the estimates from tensile tests, and recommend one set."""
    input:
        rules.fit_constants.output,
    output:
        "<work>/groups/{group}/comparison.json",
    log:
        "<work>/logs/compare_estimates.{group}.log",
    params:
        fingerprint=campaign.fingerprint("compare_estimates"),
    priority: 1
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule fit_chaboche:
    """Fit Voce-Chaboche plasticity to the hysteresis loops of a group that gets a card."""
    input:
        verdict=rules.compare_estimates.output,
        loops=campaign.of_group(rules.reduce_specimen, "loops"),
    output:
        "<work>/groups/{group}/chaboche.json",
    log:
        "<work>/logs/fit_chaboche.{group}.log",
    params:
        fingerprint=campaign.fingerprint("fit_chaboche"),
    priority: 1
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule write_cards:
    """Write the recommended constants as a material card, and in the format of each solver."""
    input:
        rules.compare_estimates.output,
        campaign.of_group(rules.fit_chaboche),
    output:
        summary="<work>/groups/{group}/cards.json",
        files=directory("<work>/groups/{group}/cards"),
    log:
        "<work>/logs/write_cards.{group}.log",
    params:
        fingerprint=campaign.fingerprint("write_cards"),
    priority: 1
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule assess_fatigue:
    """Predict the lives for the load cases under `assessment` in the config, from the group's card."""
    input:
        card=rules.write_cards.output.summary,
        loads=campaign.load_files,
    output:
        "<work>/groups/{group}/assessment.json",
    log:
        "<work>/logs/assess_fatigue.{group}.log",
    params:
        fingerprint=campaign.fingerprint("assess_fatigue"),
    priority: 1
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule plot_fits:
    """Draw one part of the figures of a group's specimens and fits. An unchanged figure is not drawn again."""
    input:
        fits=rules.compare_estimates.output,
        loops=campaign.of_group(rules.reduce_specimen, "loops"),
    output:
        "<work>/groups/{group}/figures.{part}.txt",
    log:
        "<work>/logs/plot_fits.{group}.{part}.log",
    params:
        fingerprint=campaign.fingerprint("plot_fits"),
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        campaign.run(rule, wildcards, log)


rule collect_results:
    """Join the groups into results.json. Stop here if a specimen's files cannot be used."""
    input:
        campaign.all_of(rules.compare_estimates),
        campaign.all_of(rules.fit_chaboche),
        campaign.all_of(rules.write_cards),
        campaign.all_of(rules.assess_fatigue),
    output:
        results="<work>/new/results.json",
        provenance="<work>/new/provenance.json",
    log:
        "<work>/logs/collect_results.log",
    params:
        fingerprint=campaign.fingerprint("collect_results"),
    priority: 1
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule write_tables:
    """Write the constants and the specimens as CSV files and as a workbook."""
    input:
        rules.collect_results.output.results,
    output:
        "<work>/new/constants.csv",
        "<work>/new/specimens.csv",
        "<work>/new/tables.xlsx",
    log:
        "<work>/logs/write_tables.log",
    params:
        fingerprint=campaign.fingerprint("write_tables"),
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule compose_report:
    """Put the text, the tables and the figures in order, and draw any figure that is still missing."""
    input:
        results=rules.collect_results.output.results,
        figures=campaign.all_of(rules.plot_fits),
    output:
        "<work>/new/document.json",
    log:
        "<work>/logs/compose_report.log",
    params:
        fingerprint=campaign.fingerprint("compose_report"),
    priority: 1
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        campaign.run(rule, wildcards, log)


rule render_report:
    """Typeset the report as HTML or as PDF, or its short version as PDF."""
    input:
        rules.compose_report.output,
    output:
        "<work>/new/{document,report|report_short}.{format,html|pdf}",
    log:
        "<work>/logs/render_report.{document}.{format}.log",
    params:
        fingerprint=campaign.fingerprint("render_report"),
    resources:
        mem_mb=2000,
        runtime=10,
    run:
        campaign.run(rule, wildcards, log)


rule publish:
    """Replace the results in <out> with the new ones: all of them, or none."""
    input:
        campaign.all_of(rules.render_report),
        rules.write_tables.output,
        campaign.all_of(rules.write_cards),
    output:
        "<work>/published.txt",
    log:
        "<work>/logs/publish.log",
    params:
        fingerprint=campaign.fingerprint("publish"),
    run:
        campaign.run(rule, wildcards, log)


# Snakemake deletes a rule's outputs before it runs the rule, so `publish` must not name the files that it replaces.
# This rule has no action, and therefore deletes nothing.
rule published_file:
    """Any file in <out>, as a target or as the input of your own rule."""
    input:
        rules.publish.output,
    output:
        "<out>/{file}",
    wildcard_constraints:
        file=campaign.published,
