# The rules of a campaign. A job's name includes a hash of everything that it depends on (see tasks.py). File times
# therefore do not matter, and inputs are marked `ancient`. A shell gets only job names, never a user's text or path.
import sys

from strainfit.workflow.start import join_run

WORK, PLAN = join_run(config, remote=workflow.remote_exec)
JOB = "{params.python:q} -m strainfit.workflow.job"
STAGED = "staged/{job}"


workdir: str(WORK.path)


wildcard_constraints:
    job=r"[A-Za-z0-9_-]+",


localrules:
    all,
    publish,


def python(wildcards):
    return sys.executable


def outcomes(jobs):
    """The files that these jobs write when they finish."""
    return ancient([f"done/{job}.json" for job in jobs])


def one_of(jobs):
    """A regular expression that matches only the names of these jobs."""
    return "|".join(jobs) or "none"


onsuccess:
    print("Report:", WORK.out / "report.html")


rule all:
    input:
        f"done/{PLAN.results}.published",


rule reduce:
    output: "done/{job}.json"
    wildcard_constraints: job=one_of(PLAN.specimens)
    params: python=python
    log: "logs/{job}.reduce.log"
    resources: mem_mb=1000, runtime=10
    shell: JOB + " reduce {wildcards.job:q} {log:q}"


rule calibrate:
    input: lambda wildcards: outcomes(PLAN.groups[wildcards.job])
    output: "done/{job}.json"
    wildcard_constraints: job=one_of(PLAN.groups)
    params: python=python
    log: "logs/{job}.calibrate.log"
    resources: mem_mb=1500, runtime=10
    shell: JOB + " calibrate {wildcards.job:q} {log:q}"


# If the fit crashes, a second command stores the failure, so that the report is still written.
rule chaboche:
    input: lambda wildcards: outcomes([PLAN.chaboche[wildcards.job]])
    output: "done/{job}.json"
    wildcard_constraints: job=one_of(PLAN.chaboche)
    params: python=python
    log: "logs/{job}.chaboche.log"
    resources: mem_mb=1500, runtime=10
    shell: JOB + " chaboche {wildcards.job:q} {log:q} || " + JOB + " without_chaboche {wildcards.job:q} {log:q}"


rule collect:
    input: outcomes([*PLAN.groups, *PLAN.chaboche])
    output: f"{STAGED}/results.json"
    params: python=python
    log: "logs/{job}.collect.log"
    resources: mem_mb=1500, runtime=10
    shell: JOB + " collect {wildcards.job:q} {log:q}"


rule tables:
    input: ancient(f"{STAGED}/results.json")
    output: touch("done/{job}.tables")
    params: python=python
    log: "logs/{job}.tables.log"
    resources: mem_mb=1500, runtime=10
    shell: JOB + " tables {wildcards.job:q} {log:q}"


rule figures:
    input: ancient(f"{STAGED}/results.json")
    output: f"{STAGED}/document.json"
    params: python=python
    log: "logs/{job}.figures.log"
    resources: mem_mb=2000, runtime=30
    shell: JOB + " figures {wildcards.job:q} {log:q}"


rule render:
    input: ancient(f"{STAGED}/document.json")
    output: f"{STAGED}/report.{{format,html|pdf}}"
    params: python=python
    log: "logs/{job}.{format}.log"
    resources: mem_mb=2000, runtime=10
    shell: JOB + " {wildcards.format:q} {wildcards.job:q} {log:q}"


rule publish:
    input: ancient([f"{STAGED}/report.html", f"{STAGED}/report.pdf", "done/{job}.tables"])
    output: "done/{job}.published"
    params: python=python
    log: "logs/{job}.publish.log"
    shell: JOB + " publish {wildcards.job:q} {log:q}"
