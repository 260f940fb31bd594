// Entry points that save and load an engine.
#include "api/handle.hpp"
#include "engine/snapshot.hpp"

namespace {

std::unique_ptr<dc::Engine> load(const void *buffer, size_t size, dc_distance_fn distance,
                                 void *user) {
  if (size > 0) dc::require(buffer, "buffer");
  return dc::read_snapshot(static_cast<const std::uint8_t *>(buffer), size, distance, user);
}

}  // namespace

dc_status dc_save(const dc_engine *engine, void *buffer, size_t capacity, size_t *size) {
  return dc::reading(engine, [&] {
    if (dc::start_list(dc::snapshot_size(*engine->core), buffer != nullptr, capacity, size)) {
      dc::write_snapshot(*engine->core, static_cast<std::uint8_t *>(buffer), *size);
    }
  });
}

dc_status dc_load(const void *buffer, size_t size, dc_distance_fn distance, void *user,
                  dc_engine **engine) {
  return dc::attempt([&] {
    dc::require(engine, "engine");
    *engine = nullptr;
    *engine = std::make_unique<dc_engine>(load(buffer, size, distance, user)).release();
  });
}

dc_status dc_check_snapshot(const void *buffer, size_t size, dc_distance_fn distance, char *message,
                            size_t capacity) {
  return dc::explain(message, capacity, [&] { load(buffer, size, distance, nullptr); });
}
