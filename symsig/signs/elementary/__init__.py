"""The sign of a function built from rational operations, exp, log and real powers."""
