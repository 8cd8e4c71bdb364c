"""Many cases at once, saved as they come."""
