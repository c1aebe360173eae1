"""Precedence and selection: which of several independent systems tends to last longest."""
