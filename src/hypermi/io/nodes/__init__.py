"""Files that are about the nodes: names, labels, pins and attributes."""
