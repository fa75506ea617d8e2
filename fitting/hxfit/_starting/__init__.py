"""Starting a chart's folder: from commented templates, or as a copy of another chart."""
