"""Every sentence of a printed proof. ``verdicts`` finds the wording of each kind of claim."""
