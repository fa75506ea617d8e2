"""Files at the edge: text, TOML and tables as people save them, and safe writing."""
