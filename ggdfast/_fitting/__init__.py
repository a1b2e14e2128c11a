"""The Python side of the fits: it prepares samples for src/fitting, and words the verdicts."""
