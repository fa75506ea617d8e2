"""Cases: their keys and units, and reading and writing them."""
