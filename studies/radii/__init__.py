"""The control radius from a notch factor: by finite elements, by published fits and by refits."""
