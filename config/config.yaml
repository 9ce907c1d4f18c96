# A SIMULATED campaign, written by `strainfit simulate`. Nothing in it was measured.
# It was made from the constants that Janković (2001) gives for 30CrNiMo8 under the criterion `onset`:
# B = 0.0055, b = -0.062, C = 0.85, c = -0.8. The report's 95 % intervals are there to hold them.
#
# To use it for your own tests, replace the material, the sheet and `report`, and delete the line `simulated`.
# Units are MPa, mm, mm/mm, s and °C. A mistyped key is an error. A line behind # is an option.

title: Low-cycle fatigue of 30CrNiMo8 (simulated)
simulated: true

specimens: specimens.csv  # one row a specimen: its group, strain amplitude and files
raw_data: ../raw_data  # where those files are, seen from this file

material:  # every key is optional; what needs a missing one is left out, with a note
  name: 30CrNiMo8
  description: Simulated round specimens of a low-alloy steel  # free text for the report
  condition: Quenched and tempered (simulated)
  family: steel
  modulus: 212000  # E; without it, E comes from the loops
  fracture_strength: 2405  # the true stress at fracture in the tensile test
  reduction_of_area: 0.66  # Z, as a fraction
  yield_strength: 860  # the paper lacks this and the next two, so they are assumed
  tensile_strength: 1100
  poisson: 0.3

groups:  # each gets its own constants, and may have its own material, reading and calibration
  30CrNiMo8:
    temperature: 20
    strain_rate: 0.01

# reading:  # only for what the files' headers do not say; `strainfit check` shows how each is read
#   diameter: 8  # or area, or width and thickness, to turn force into stress
#   columns: {strain: Extensometer}
#   units: {strain: "%"}

reduction:
  # When a specimen counts as cracked. Any percentage works, and modulus_drop_X too.
  criteria: [onset, asymmetry_1, asymmetry_20, load_drop_25, fracture]
  # plastic_strain: loop_width  # half the loop's width, instead of total less elastic strain

calibration:
  regress: life  # log life on log amplitude; or `amplitude` for the reverse
  design: {reliability: 0.9, confidence: 0.9}  # the design curve, R90C90
  # criterion: asymmetry_20  # of the recommended constants; by default the first above that fits
  # valid_range: [100, 100000]  # in cycles, if the metal follows the laws only there
  # errors: {load_cell: 0.005, extensometer: 0.005, area: 0.004}  # ± shares, carried into the intervals

# cards:  # solver cards; by default every format, in mm and MPa
#   formats: [abaqus, calculix]
#   units: SI

assessment:  # what to work out with the constants
  life:
    - {strain_amplitude: 0.004}
  notch:
    - {kt: 2.5, nominal_stress: 400, rule: neuber}

report:  # the title block, and what the laboratory states; all is printed as typed
  method: Simulated axial fatigue tests under strain control, fully reversed
  statements:
    - The results relate only to the simulated specimens.
  # laboratory: Our laboratory
  # customer: Our customer
  # number: 2025-014
  # date_received: 2025-02-17
  # authorised_by: Name and position
  # logo: logo.png
