"""Record trees: bytes to trees through the generated readers, and back through the writers."""
