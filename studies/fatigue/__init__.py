"""From fatigue tests to a notched part's strength, with its scatter."""
