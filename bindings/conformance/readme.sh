# Reads a README's examples, so that the checks run what users are told to.
# shellcheck shell=bash

# Prints the first block of a README that is fenced as this language.
readme_block() {
  awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } inside && /^```/ { exit } inside' "$2"
}

# Fails unless standard input is the README's first text block.
expect_readme_output() {
  diff <(readme_block text "$1") -
}
