"""Private. Reports and pictures for people who will never open this program."""
