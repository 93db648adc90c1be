"""The functions that `planner` exports. Each checks its arguments, and then does what the commands do."""
