"""Signs and sums of hypergeometric terms, at the integer points of a polyhedron.

The variables are parameters and, last, an index r over which terms are summed.
"""
