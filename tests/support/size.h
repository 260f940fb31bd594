/* The one way to make the long tests shorter, as a sanitizer needs them. In the environment,
 * DC_TEST_PERCENT=10 asks for a tenth of their seeds or steps, and 5000 for 50 times. */
#ifndef DYNCLUSTER_TESTS_SIZE_H
#define DYNCLUSTER_TESTS_SIZE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* That share of `full`, rounded up. */
size_t test_size(size_t full);

/* A rate or a mean that was measured on a whole run need not hold for a part of it. This says
 * whether to check one, and prints that `what` is left out if not. */
bool checks_at_full_size(const char *what);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_TESTS_SIZE_H */
