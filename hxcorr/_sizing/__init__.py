"""Rating and sizing. The formulas take floats or arrays, so a rating and a search share them."""
