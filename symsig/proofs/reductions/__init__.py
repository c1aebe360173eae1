"""Claims, and how each comes down to questions of sign. No sentence of a proof stands here."""
