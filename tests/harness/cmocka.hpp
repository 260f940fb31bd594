// Runs a test whose checks throw under cmocka, whose own checks would jump past destructors.
#pragma once

#include <cstdio>
#include <exception>

#include "support/check.h"

#define THROWING_TEST(function) \
  CMUnitTest { #function, harness::report_failure < function>, nullptr, nullptr, nullptr }

namespace harness {

template <void (*kTest)()>
void report_failure(void ** /*state*/) {
  try {
    kTest();
    return;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  _fail(__FILE__, __LINE__);
}

// An argument on the command line picks tests by name, with * as a wildcard.
template <std::size_t kCount>
int run_chosen(const CMUnitTest (&tests)[kCount], int argc, char **argv) {
  if (argc > 1) cmocka_set_test_filter(argv[1]);
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}

}  // namespace harness

// A macro of cmocka's that breaks the standard streams.
#undef fail
