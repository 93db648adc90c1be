"""One solve in progress: its clock, its best answer and bound, and whose turn it is."""
