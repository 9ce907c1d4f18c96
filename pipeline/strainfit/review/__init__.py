"""`strainfit review`: a local application that shows and edits a campaign. It calculates nothing itself."""
