// Checks for C++ tests. They throw, so destructors run and each caller can add what it was doing.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace harness {

// The parts one after another, with doubles in full.
template <class... Parts>
std::string text(const Parts &...parts) {
  std::ostringstream out;
  out.precision(17);
  (out << ... << parts);
  return out.str();
}

template <class... Parts>
void expect(bool holds, const Parts &...otherwise) {
  if (!holds) throw std::runtime_error(text(otherwise...));
}

template <class Value>
void expect_same(const Value &found, const Value &wanted, const char *what) {
  expect(found == wanted, what, " differs.\nFound:\n", found, "\nWanted:\n", wanted);
}

// Runs the body. If a check in it fails, the context is added to the message.
template <class Body, class... Parts>
void within(Body body, const Parts &...context) {
  try {
    body();
  } catch (const std::runtime_error &error) {
    throw std::runtime_error(text(error.what(), "\n  in ", context...));
  }
}

}  // namespace harness
