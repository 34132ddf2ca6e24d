"""The ground floor: numbers, errors, budgets, certificates, results and workers."""
