"""Certificates, their claims and results, and an answer in the user's notation and table."""
