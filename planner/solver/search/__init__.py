"""The searches that build and improve balances. A run begins in first_balances.py and goes on in roster.py."""
