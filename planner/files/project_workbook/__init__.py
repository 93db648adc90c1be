"""A whole project as sheets that a person can edit. `schema.py` says what goes where; nothing here guesses."""
