"""After the search: the order of work, the last decimal places, and why nothing fits."""
