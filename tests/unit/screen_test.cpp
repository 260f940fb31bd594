// The single-precision screen against exact distances, for each instruction set that this machine
// runs. It may suspect too many entries, but must never let one of note pass.
#include "kcenter/bound/screen.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"
#include "support/check.h"

namespace {

using dc::Index;
using dc::Role;
using dc::radius::Question;

constexpr Index kSources = 12;
constexpr Index kEntries = 1003;

struct Shape {
  std::int32_t metric;
  std::uint32_t dimension;
  double length;  // of the radius
  double extent;  // of the sources, in such lengths
  double offset;
};

// Odd entries lie a hair inside or outside the edge of a source's ball, and even ones anywhere.
struct Scene {
  explicit Scene(const Shape &shape)
      : space(options_for(shape)),
        sources(space.metric),
        entries(space.metric),
        radius(shape.metric == DC_EUCLIDEAN ? shape.length : shape.length * shape.length) {
    dc::Coordinates at(shape.dimension);
    for (Index source = 0; source < kSources; ++source) {
      for (double &x : at) x = shape.offset + shape.length * shape.extent * random.fraction();
      sources.push(at.data());
      masses.push_back(random.fraction() * 1.5);
    }
    for (Index entry = 0; entry < kEntries; ++entry) {
      const double hair = 1e-8 * (random.fraction() - 0.5);
      sources.read(random.below(kSources), at);
      move(at, shape.length * (entry % 2 == 1 ? 1 + hair : 2 * random.fraction()));
      entries.push(at.data());
    }
  }

  static dc_options options_for(const Shape &shape) {
    dc_options options = make_options(DC_K_CENTER, shape.dimension, 1);
    options.metric = shape.metric;
    return options;
  }

  void move(dc::Coordinates &at, double length) {
    dc::Coordinates way(at.size());
    for (double &x : way) x = random.fraction() - 0.5;
    const double norm = std::sqrt(std::inner_product(way.begin(), way.end(), way.begin(), 0.0));
    for (std::size_t c = 0; c < at.size(); ++c) at[c] += length * way[c] / norm;
  }

  [[nodiscard]] double load(Index entry, double within) const {
    dc::Coordinates at;
    dc::Row row;
    sources.row(dc::as_point(entries.read(entry, at)), row);
    double sum = 0;
    for (Index source = 0; source < kSources; ++source) {
      sum += row[source] < within ? masses[source] : 0;
    }
    return sum;
  }

  dc::Space space;
  dc::Cloud sources;
  dc::Cloud entries;
  double radius;
  std::vector<double> masses;
  dc::Random random{1};
};

void check_suspects(const Scene &scene, dc::Target target, const Question &question) {
  dc::radius::Screen screen(scene.space, dc::radius::screen_kernel(target));
  assert_true(screen.prepare(question, scene.sources, scene.masses));
  std::vector<Index> every_source(kSources);
  std::iota(every_source.begin(), every_source.end(), 0);
  std::vector<Index> suspects;
  screen.list_suspects(scene.entries, {0, 8}, every_source, suspects);
  screen.list_suspects(scene.entries, {8, kEntries}, every_source, suspects);

  const double lenient = question.radius * (question.role == Role::kSite ? 1.01 : 0.99);
  for (Index entry = 0; entry < kEntries; ++entry) {
    const bool suspect = std::binary_search(suspects.begin(), suspects.end(), entry);
    if (question.notes(scene.load(entry, question.radius))) assert_true(suspect);
    if (!question.notes(scene.load(entry, lenient))) assert_false(suspect);
  }
}

void suspects_are_the_entries_of_note_and_little_else(void ** /*state*/) {
  const Shape shapes[] = {{DC_EUCLIDEAN, 1, 1, 5, 0},        {DC_EUCLIDEAN, 2, 1, 1000, 0},
                          {DC_EUCLIDEAN, 3, 1e-9, 2, 0},     {DC_EUCLIDEAN, 10, 1e12, 0.5, 0},
                          {DC_EUCLIDEAN, 2, 1, 3, 1e9},      {DC_EUCLIDEAN, 128, 7, 0.1, 0},
                          {DC_SQUARED_EUCLIDEAN, 5, 3, 1, 0}};
  for (const Shape &shape : shapes) {
    const Scene scene(shape);
    for (const auto target : {dc::Target::kBaseline, dc::Target::kAvx2, dc::Target::kAvx512}) {
      if (target > dc::best_target()) continue;
      for (const double threshold : {0.0, 1.0, 2.5}) {
        check_suspects(scene, target, {Role::kSite, threshold, scene.radius});
        check_suspects(scene, target, {Role::kPoint, threshold, scene.radius});
      }
    }
  }
}

void declines_what_single_precision_cannot_judge(void ** /*state*/) {
  const Shape shapes[] = {{DC_MANHATTAN, 2, 1, 3, 0},
                          {DC_EUCLIDEAN, 2, 1, 1e6, 0},
                          {DC_EUCLIDEAN, 2, 1e-120, 3, 0},
                          {DC_EUCLIDEAN, 2, 1e120, 3, 0}};
  for (const Shape &shape : shapes) {
    const Scene scene(shape);
    dc::radius::Screen screen(scene.space);
    assert_false(screen.prepare({Role::kSite, 1, scene.radius}, scene.sources, scene.masses));
  }
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(suspects_are_the_entries_of_note_and_little_else),
      cmocka_unit_test(declines_what_single_precision_cannot_judge),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
