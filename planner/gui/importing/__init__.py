"""Bringing a task table in: the preview, and updating a project from a changed table."""
