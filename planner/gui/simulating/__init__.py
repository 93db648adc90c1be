"""The Simulate page: what the line delivers, the floor plan playing it, its launch sequence, and what would help."""
