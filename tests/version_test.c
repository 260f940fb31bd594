/* The calls that need no engine. */
#include <stdio.h>

#include "support/check.h"

static void the_library_and_the_header_agree_on_the_version(void **state) {
  (void)state;
  char expected[32];
  snprintf(expected, sizeof expected, "%d.%d.%d", DC_VERSION_MAJOR, DC_VERSION_MINOR,
           DC_VERSION_PATCH);
  assert_string_equal(dc_version(), expected);
}

static void every_status_has_a_description_of_its_own(void **state) {
  (void)state;
  const char *unknown = dc_status_string(-1);
  assert_contains(unknown, "unknown");
  assert_string_equal(dc_status_string(INT32_MAX), unknown);
  for (dc_status status = DC_OK; status <= DC_ERR_UNSUPPORTED; ++status) {
    assert_string_not_equal(dc_status_string(status), unknown);
    for (dc_status other = DC_OK; other < status; ++other) {
      assert_string_not_equal(dc_status_string(status), dc_status_string(other));
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_library_and_the_header_agree_on_the_version),
      cmocka_unit_test(every_status_has_a_description_of_its_own),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
