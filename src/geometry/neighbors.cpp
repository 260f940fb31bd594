#include "geometry/neighbors.hpp"

namespace dc {

void Neighbors::grow(std::size_t length) {
  indexes.resize(length);
  distances.resize(length);
}

}  // namespace dc
