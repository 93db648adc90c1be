"""Private. One module for each command; its `run(arguments)` writes any file, prints, and returns the exit status."""
