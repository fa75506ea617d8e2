"""Reports as web pages that need no other file."""
