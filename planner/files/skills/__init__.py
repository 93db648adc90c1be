"""Reads a skill matrix, of workers against tasks, into a project."""
