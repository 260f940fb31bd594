// Sites whose points have left: the bound on recourse needs them, and the bound on cost must allow
// for those that hold a center.
#include <algorithm>

#include "harness/anatomy.hpp"
#include "inputs.hpp"

namespace harness {
namespace {

// Place 1 is a hub, 1 from all others. It comes and goes among a crowd around place 0, and groups
// of four follow, each of which its first place serves as well. To open the hub once is enough.
class Hub {
 public:
  Hub(std::size_t crowd, std::size_t groups)
      : first_group_(crowd + 2), size_(first_group_ + kGroup * groups), matrix_(size_ * size_, 2) {
    for (std::size_t place = 0; place < size_; ++place) {
      join(1, place);
      join(place < first_group_ ? 0 : place - (place - first_group_) % kGroup, place);
    }
    for (std::size_t place = 0; place < size_; ++place) matrix_[place * size_ + place] = 0;
  }

  [[nodiscard]] dc_options options(std::int32_t strategy) const {
    dc_options options = make_options(DC_K_CENTER, 1, 1);
    options.strategy = strategy;
    use_matrix(options, matrix_, size_);
    return options;
  }

  [[nodiscard]] dc_stats play(const dc_options &options) const {
    const Engine engine = create(options);
    const auto change = [&engine](const Ids &removed, const Ids &added) {
      update(engine, removed, added, Values(added.begin(), added.end()));
    };
    change({}, {0});
    change({}, ids_from(1, first_group_ - 1));
    change({1}, {});
    change(ids_from(3, first_group_ - 3), {});
    Ids live{0, 2};
    for (std::size_t first = first_group_; first < size_; first += kGroup) {
      change(live, ids_from(first, kGroup));
      live = ids_from(first, kGroup);
    }
    return stats_of(engine.get());
  }

 private:
  static constexpr std::size_t kGroup = 4;

  void join(std::size_t a, std::size_t b) { matrix_[a * size_ + b] = matrix_[b * size_ + a] = 1; }

  std::size_t first_group_;
  std::size_t size_;
  Values matrix_;
};

void recourse_stays_bounded_with_the_default_limit() {
  for (const auto &[crowd, groups] : {std::pair(400, 50), {400, 200}, {1200, 50}}) {
    const Hub hub(crowd, groups);
    const dc_stats paper = hub.play(hub.options(DC_COMPETITIVE));
    // The offline optimum is 3.
    expect(paper.recourse <= 9 && paper.retired_sites == 0, "the recourse is ", paper.recourse);
    const dc_stats hybrid = hub.play(hub.options(DC_HYBRID));
    expect(
        static_cast<double>(hybrid.recourse - paper.recourse) <= 10 * paper.fractional_recourse + 2,
        "the hybrid's recourse is ", hybrid.recourse);
  }
}

void a_low_limit_loses_that_bound_and_says_so() {
  const Hub hub(400, 50);
  for (const std::int32_t strategy : {DC_COMPETITIVE, DC_HYBRID}) {
    dc_options options = hub.options(strategy);
    options.departed_limit = 0;
    const dc_stats stats = hub.play(options);
    expect(stats.recourse >= 50 && stats.retired_sites > 400, "the recourse is ", stats.recourse,
           ", with ", stats.retired_sites, " retired sites");
  }
}

constexpr std::uint64_t kWindow = 10;

Engine slid(std::int32_t strategy, std::uint32_t limit, std::uint64_t departures) {
  dc_options options = make_options(DC_K_MEDIAN, 1, 2);
  options.strategy = strategy;
  options.departed_limit = limit;
  Dice dice(1);
  Engine engine = filled(options, draw(uniform, kWindow, dice));
  for (std::uint64_t id = 0; id < departures; ++id) {
    update(engine, {id}, {id + kWindow}, {dice.fraction()});
  }
  return engine;
}

void the_limit_bounds_the_state() {
  expect(stats_of(slid(DC_COMPETITIVE, 30, 30).get()).retired_sites == 0, "a site went early");
  expect(stats_of(slid(DC_COMPETITIVE, UINT32_MAX, 600).get()).retired_sites == 0, "a site went");
  const Engine engine = slid(DC_COMPETITIVE, 30, 600);
  const dc_stats stats = stats_of(engine.get());
  expect(600 - stats.retired_sites <= 30 + stats.centers, stats.retired_sites, " sites went");
  expect(save(engine.get()).size() < 4000, "the snapshot has grown");
}

// Format 2 had neither the limit nor the count.
void an_older_snapshot_tells_of_its_retired_sites() {
  for (const std::int32_t strategy : {DC_COMPETITIVE, DC_HYBRID}) {
    const Engine engine = slid(strategy, 30, 100);
    Bytes bytes = save(engine.get());
    const Anatomy at(bytes);
    bytes.erase(bytes.begin() + at.retired_sites, bytes.begin() + at.method_version);
    bytes.erase(bytes.begin() + kDepartedLimitAt, bytes.begin() + at.steps);
    poke<std::uint32_t>(bytes, kVersionAt, 2);
    seal(bytes);
    const std::uint64_t retired = stats_of(engine.get()).retired_sites;
    expect(retired > 0, "no site was retired");
    expect_same(stats_of(load(bytes).get()).retired_sites, retired, "the count");
  }
}

// Place 0 is near all others, which are 1 apart. A center is given there, where no point is.
void the_hybrid_s_bound_needs_no_triangle_inequality() {
  constexpr std::size_t kPoints = 20;
  for (const std::int32_t objective : {DC_K_CENTER, DC_K_MEDIAN}) {
    for (const double near : {0.0, 0.01, 0.3, 0.5}) {
      Values matrix;
      for (std::size_t row = 0; row <= kPoints; ++row) {
        for (std::size_t column = 0; column <= kPoints; ++column) {
          matrix.push_back(row == column ? 0 : row * column == 0 ? near : 1);
        }
      }
      dc_options options = make_options(objective, 1, 2);
      options.strategy = DC_HYBRID;
      use_matrix(options, matrix, kPoints + 1);
      const Engine engine = create(options);
      const Ids ids = ids_from(1, kPoints);
      take_step(engine.get(),
                {Step::Kind::kStart, {99}, ids, Values(ids.begin(), ids.end()), {}, {0}});
      const View view = view_of(engine.get());
      const double paid = view.centers[0].origin == 99 ? near : 1;
      const double optimum =
          objective == DC_K_CENTER ? paid : paid * (kPoints - (paid < 1 ? 1 : 2));
      expect(view.stats.lower_bound <= optimum, "the optimum is ", optimum, " in\n", view);
      expect_proved(engine);
    }
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(recourse_stays_bounded_with_the_default_limit),
      THROWING_TEST(a_low_limit_loses_that_bound_and_says_so),
      THROWING_TEST(the_limit_bounds_the_state),
      THROWING_TEST(an_older_snapshot_tells_of_its_retired_sites),
      THROWING_TEST(the_hybrid_s_bound_needs_no_triangle_inequality),
  };
  return run_chosen(tests, argc, argv);
}
