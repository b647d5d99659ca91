"""GPX: 1.0 and 1.1 as programs really save them, and valid on the way out."""
