"""How much of what is asked of the charts they cover: alone, in a rating, and over an operating envelope."""
