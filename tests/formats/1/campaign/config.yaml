format: 1
title: A simulated campaign in format 1
simulated: true
specimens: specimens.csv
raw_data: raw_data
seed: 1
material:
  name: 30CrNiMo8
  family: steel
  modulus: 212000
  poisson: 0.3
  tensile_strength: 1150
  fracture_strength: 2405
  reduction_of_area: 0.66
groups:
  steel: {temperature: 20, strain_rate: 0.01}
reading: {tension: positive}
reduction: {criteria: [onset, asymmetry_1], plastic_strain: difference, measures: engineering}
calibration:
  regress: life
  min_plastic_strain: 0.0001
  design: {reliability: 0.9, confidence: 0.9}
  errors: {load_cell: 0.005}
  strain_amplitudes: [0.006]
chaboche: {enabled: true, backstresses: 2}
cards: {file_type: json, formats: [abaqus, calculix], units: mm-MPa}
assessment:
  life: [{strain_amplitude: 0.006, mean_stress: 50}]
  notch: [{kt: 2.5, nominal_stress: 450, rule: neuber}]
report: {laboratory: A laboratory, number: "1"}
