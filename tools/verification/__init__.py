"""The experiments of docs/verification.md, which tools/verify runs."""
