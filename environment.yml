# conda env create -f environment.yml && conda activate strainfit
# The libraries come from pyproject.toml, at the versions of constraints.txt, so the two cannot disagree.
name: strainfit
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .
