"""The cases and the contestants of tools/benchmark."""
