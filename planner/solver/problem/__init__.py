"""The project in the solvers' numbers, and what can be told about it without a search."""
