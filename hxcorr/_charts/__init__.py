"""Reading fitted charts."""
