// Tables and centers as fields of a snapshot. docs/guide/snapshots.md describes them.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "model/space.hpp"

namespace dc {

// The keys that a snapshot has used so far. No two entries may share one.
struct Keys {
  Key limit;
  IdMap used;
};

void load_table(Reader &in, const Space &space, Role role, Table &table, Keys &keys);

void save_center(const Center &center, Writer &out);
Center load_center(Reader &in, const Space &space);
// Fails unless the center may be open in a space with these keys. It sets the opening cost.
void attach_center(Center &center, const Space &space, const Keys &keys);

// The same for a list in the order of its keys.
void save_centers(const std::vector<Center> &centers, Writer &out);
std::vector<Center> load_centers(Reader &in, const Space &space);

}  // namespace dc
