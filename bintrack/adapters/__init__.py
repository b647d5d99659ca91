"""One adapter for each format, between its files and the model."""
