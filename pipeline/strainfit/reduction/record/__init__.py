"""From the samples of a record to one row per cycle, in a single pass with array operations and bounded memory."""
