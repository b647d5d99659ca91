"""Bytes in and out. Nothing here knows a GPS format."""
