"""From a chart's folder to its fit.json."""
