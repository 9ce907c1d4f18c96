title: Low-cycle fatigue of Alloy 617
raw_data: alloy617  # the laboratory's folder, unchanged

material:
  name: Alloy 617
  family: nickel
  poisson: 0.3

groups:
  850C:
    temperature: 850
    material: {modulus: 153000}
  950C:  # the sheet gives each specimen's strain rate, and here they differ
    temperature: 950
    material: {modulus: 144000}
