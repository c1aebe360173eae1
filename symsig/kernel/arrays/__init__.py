"""Folds over NumPy arrays. Importing a module here imports NumPy, so it is done late.

They add and multiply non-negative numbers and never subtract, so each result has a small
relative error, however small it is.
"""
