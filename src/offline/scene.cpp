#include "offline/scene.hpp"

#include <algorithm>

namespace dc::offline {
namespace {

constexpr std::size_t kMostKeptDistances = 1U << 24U;

}  // namespace

void Scene::Attendance::update(const Roster &roster, Step step) {
  const auto has_left = [&](Index index) { return roster.lives[index].departure <= step; };
  present.erase(std::remove_if(present.begin(), present.end(), has_left), present.end());
  while (arrived < count_of(roster.lives) && roster.lives[arrived].arrival <= step) {
    present.push_back(arrived++);
  }
}

void Scene::rewind() {
  steps_taken_ = 0;
  points_ = {};
  sites_ = {};
}

void Scene::advance() {
  ++steps_taken_;
  points_.update(history_.points(), step());
  sites_.update(history_.sites(), step());
  if (rows_.size() < points_.arrived) rows_.resize(points_.arrived);
  meter().charge(1 + points().size() + sites().size());
}

const double *Scene::distances(Index point) {
  if (rows_[point].size() >= site_count()) return rows_[point].data();
  if (kept_ > kMostKeptDistances) {
    rows_ = std::vector<Row>(rows_.size());
    kept_ = 0;
  }
  Row &row = rows_[point];
  const Span missing{static_cast<Index>(row.size() / kBlock * kBlock), site_count()};
  const Probe probe = as_point(history_.points().cloud.read(point, scratch_));
  history_.sites().cloud.row(probe, missing, fresh_);
  kept_ += site_count() - row.size();
  row.resize(site_count());
  std::copy_n(fresh_.begin(), missing.end - missing.begin, row.begin() + missing.begin);
  return row.data();
}

}  // namespace dc::offline
