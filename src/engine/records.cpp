#include "engine/records.hpp"

namespace dc {

void load_table(Reader &in, const Space &space, Role role, Table &table, Keys &keys) {
  const bool unweighted = role == Role::kPoint && space.options.objective == DC_K_CENTER;
  std::vector<double> position(space.metric.dimension());
  const Index count = in.count(24 + 8 * position.size());
  Reader::require(role == Role::kPoint || space.has_declared_sites() || count == 0,
                  "these options allow no declared site");
  table.reserve(count, 0);
  for (Index n = 0; n < count; ++n) {
    const Table::Entry entry{in.u64(), in.u64(), in.f64()};
    for (double &value : position) value = in.f64();
    Reader::require(table.find(entry.id) == kNone, "an id is repeated");
    Reader::require(entry.key < keys.limit && keys.used.find(entry.key) == kNone, "a key is wrong");
    Reader::require(unweighted ? entry.value == 1 : is_amount(entry.value),
                    "a weight or an opening cost is out of range");
    Reader::require(space.metric.problem(position.data(), role) == nullptr,
                    "a position is invalid");
    keys.used.insert(entry.key, 0);
    table.add(entry, position.data());
  }
}

void save_center(const Center &center, Writer &out) {
  out.u64(center.key);
  out.u64(center.id);
  out.flag(center.pinned);
  for (const double value : center.position) out.f64(value);
}

Center load_center(Reader &in, const Space &space) {
  Center center{in.u64(), in.u64(), 0, in.flag(), std::vector<double>(space.metric.dimension())};
  for (double &value : center.position) value = in.f64();
  Reader::require(space.metric.problem(center.position.data(), Role::kSite) == nullptr,
                  "a center's position is invalid");
  Reader::require(!center.pinned || space.allows_pins(), "these options allow no pinned site");
  return center;
}

void attach_center(Center &center, const Space &space, const Keys &keys) {
  const Index site = space.site_of(center);
  if (site == kNone) {
    Reader::require(space.options.sites == DC_SITES_SEEN, "a center has no site");
    Reader::require(center.key < keys.limit, "a center's key is wrong");
    Reader::require(keys.used.find(center.key) == kNone, "a center's id is wrong");
  } else {
    Reader::require(center.position == space.center_at(site).position,
                    "a center is not at its site");
  }
  center.opening_cost = space.opening_cost(site);
}

void save_centers(const std::vector<Center> &centers, Writer &out) {
  out.u32(count_of(centers));
  for (const Center &center : centers) save_center(center, out);
}

std::vector<Center> load_centers(Reader &in, const Space &space) {
  std::vector<Center> centers;
  for (Index left = in.count(17 + 8 * space.metric.dimension()); left > 0; --left) {
    Center center = load_center(in, space);
    Reader::require(centers.empty() || centers.back().key < center.key, "centers are out of order");
    centers.push_back(std::move(center));
  }
  return centers;
}

}  // namespace dc
