"""Objectives with exact derivatives and true constants."""
