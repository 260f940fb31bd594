// Copying positions between tables, and to and from snapshots.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "model/table.hpp"

namespace dc::competitive {

// Each position that it returns lasts until the next call.
class Places {
 public:
  explicit Places(const Metric &metric) : metric_(metric), position_(metric.dimension()) {}

  const double *of(const Table &table, Index index) {
    for (std::size_t axis = 0; axis < position_.size(); ++axis) {
      position_[axis] = table.position(index, axis);
    }
    return position_.data();
  }

  void save(const Table &table, Index index, Writer &out) const {
    for (std::size_t axis = 0; axis < position_.size(); ++axis) {
      out.f64(table.position(index, axis));
    }
  }

  const double *load(Reader &in) {
    for (double &value : position_) value = in.f64();
    Reader::require(metric_.problem(position_.data(), Role::kSite) == nullptr,
                    "the position of a ball or of a departed site is invalid");
    return position_.data();
  }

 private:
  const Metric &metric_;
  std::vector<double> position_;
};

}  // namespace dc::competitive
