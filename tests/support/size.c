#include "support/size.h"

#include <stdio.h>
#include <stdlib.h>

static size_t percent(void) {
  const char *value = getenv("DC_TEST_PERCENT");
  if (!value) return 100;
  char *end = NULL;
  const long number = strtol(value, &end, 10);
  if (number > 0 && *end == '\0') return (size_t)number;
  fprintf(stderr, "DC_TEST_PERCENT is \"%s\", and must be a whole number above 0\n", value);
  exit(EXIT_FAILURE);
}

size_t test_size(size_t full) { return (full * percent() + 99) / 100; }

bool checks_at_full_size(const char *what) {
  if (percent() >= 100) return true;
  printf("Not checked at %zu%% of the size: %s\n", percent(), what);
  return false;
}
