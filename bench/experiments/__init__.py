"""The experiments of docs/internals/experiments.md. `scripts/experiments` sets up and runs them."""
