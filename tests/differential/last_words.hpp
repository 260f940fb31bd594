// Says how to repeat a stream that crashes, trips a sanitizer or never ends.
#pragma once

#include <string>

namespace harness {

// From now on, a crash prints this. The stream counts as endless after five minutes of CPU time.
void watch_stream(const std::string &how_to_repeat);
// And this before it.
void note_context(const std::string &context);

}  // namespace harness
