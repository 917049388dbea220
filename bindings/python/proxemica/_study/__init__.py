"""Running many simulations: what is run, where, and the journal of results."""
