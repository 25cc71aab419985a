"""What tools/verify, tools/benchmark and tools/envelope share."""
