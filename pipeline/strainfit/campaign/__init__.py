"""config.yaml and the specimen sheet, validated into a campaign."""
