"""Editing the config and the specimen sheet, so that everything else in the two files stays as the user wrote it."""
