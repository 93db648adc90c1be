"""The People page: who is here, what each can do, and what an absence costs."""
