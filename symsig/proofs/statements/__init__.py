"""The public calls: each reads what a user states, and makes a claim of it."""
