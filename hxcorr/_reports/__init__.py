"""Results as people read them: the datasheet, the worked calculation and the HTML page."""
