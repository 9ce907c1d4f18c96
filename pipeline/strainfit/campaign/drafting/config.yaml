# Drafted by `strainfit init`. Check the specimen sheet, then run `strainfit run` in this folder.
# Units are MPa, mm, mm/mm, s and °C. A mistyped key is an error. To use an option, remove its #.

title: $title
specimens: $sheet  # one row per specimen: its group, its files, and values that their headers lack
raw_data: $raw_data  # the folder of those files, relative to this file

material:  # every key is optional; a result that needs a missing key is left out, with a note
  name: $material
  # description: Round bar, heat number  # free text for the report
  # condition: Quenched and tempered
  # family: steel  # or aluminium, titanium, nickel, cast_iron, other
  # modulus: 210000  # by default it is measured from the hysteresis loops
  # poisson: 0.3
  # yield_strength: 700
  # tensile_strength: 900
  # fracture_strength: 1400  # the true stress at fracture in the tensile test
  # reduction_of_area: 0.55  # Z, as a fraction

# groups:  # to give a group its own values, list every group of the sheet
$groups

# reading:  # for all files; `strainfit check` shows how each file is read
#   diameter: 8
#   columns: {strain: Extensometer}
#   units: {strain: "%"}

# reduction:
#   criteria: [onset, asymmetry_1, asymmetry_20, load_drop_25, fracture]

# calibration:
#   criterion: asymmetry_20  # for the recommended constants; by default the first one above with a valid fit
#   valid_range: [100, 100000]  # in cycles; only lives in this range are fitted

# report:  # the title block, and what the laboratory states; all is printed as typed
#   laboratory: Our laboratory
#   customer: Our customer
#   method: Our test procedure and its revision
#   date_received: 2025-02-17
#   authorised_by: Name and position
#   statements:
#     - The results relate only to the items tested.
