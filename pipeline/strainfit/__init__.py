"""From a fatigue laboratory's machine files to strain-life constants, a report and solver cards."""
