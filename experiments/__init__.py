"""The experiments of docs/experiments.md. `scripts/experiments` sets up and runs them."""
