"""Which rows are tasks and what each column is, from the evidence in the cells. Start at guess.py."""
