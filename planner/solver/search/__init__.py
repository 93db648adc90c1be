"""The searches that build and improve balances. All but `greedy` and `first_balances` need compiled kernels."""
