// The envelope of a snapshot: magic number, version, length, options and checksum.
#pragma once

#include <cstdint>
#include <memory>

#include "engine/engine.hpp"

namespace dc {

std::size_t snapshot_size(const Engine &engine);

// `size` is the snapshot_size. Allocates nothing.
void write_snapshot(const Engine &engine, std::uint8_t *buffer, std::size_t size);

std::unique_ptr<Engine> read_snapshot(const std::uint8_t *bytes, std::size_t size,
                                      dc_distance_fn distance, void *user);

}  // namespace dc
