"""Serializers: a module for each spec, a function for each type, in the spec's order.

Each module's `write` takes a record tree and returns bytes. Counts, sizes and offsets are
computed, whatever the tree says. Nothing here knows the generated readers.
"""
