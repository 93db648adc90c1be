"""Runs a balance with varying times and a mix of models. Start at `running`; all times here are in cycles."""
