# Drafted by `strainfit init`. Look over the specimen sheet, then run `strainfit run` in this folder.
# Units are MPa, mm, mm/mm, s and °C. A mistyped key is an error. A line behind # is an option.

title: $title
specimens: $sheet  # one row a specimen: its group, its files, and whatever their headers do not say
raw_data: $raw_data  # where those files are, seen from this file

material:  # every key is optional; what needs a missing one is left out, with a note
  name: $material
  # family: steel  # or aluminium, titanium, nickel, cast_iron, other
  # modulus: 210000  # E; without it, E comes from the loops
  # poisson: 0.3
  # yield_strength: 700
  # tensile_strength: 900
  # fracture_strength: 1400  # the true stress at fracture in the tensile test
  # reduction_of_area: 0.55  # Z, as a fraction

# groups:  # to give a group values of its own, list every group of the sheet
$groups

# reading:  # for all files; `strainfit check` shows how each is read
#   diameter: 8
#   columns: {strain: Extensometer}
#   units: {strain: "%"}

# reduction:
#   criteria: [onset, asymmetry_1, asymmetry_20, load_drop_25, fracture]

# calibration:
#   criterion: asymmetry_20  # of the recommended constants; by default the first above that fits
#   valid_range: [100, 100000]  # in cycles, if the metal follows the laws only there

# report:  # the title block
#   laboratory: Our laboratory
#   customer: Our customer
