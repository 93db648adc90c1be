"""The precedence, wherever and however it is written."""
