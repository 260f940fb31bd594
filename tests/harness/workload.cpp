#include "harness/workload.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

namespace harness {
namespace {

// Draws positions, weights and opening costs.
class Source {
 public:
  Source(const Scenario &scenario, Dice &dice)
      : scenario_(scenario), options_(scenario.options), dice_(dice) {
    for (Position &hub : hubs_) {
      hub.resize(options_.dimension);
      for (double &value : hub) value = dice_.fraction();
    }
  }

  void add_point(Step &step, std::uint64_t id) {
    add(step, id, options_.matrix_rows);
    if (scenario_.weights != Weights::kUnit) step.values.push_back(weight());
  }

  void add_site(Step &step, std::uint64_t id) {
    add(step, id, options_.matrix_columns);
    step.values.push_back(options_.opening_cost * dice_.pick({0.0, 0.1, 1.0, 1.0, 1.0, 3.0, 1e4}));
  }

 private:
  void add(Step &step, std::uint64_t id, std::size_t matrix_side) {
    step.added.push_back(id);
    if (options_.metric == DC_MATRIX) {
      step.positions.push_back(static_cast<double>(dice_.below(matrix_side)));
      return;
    }
    const bool repeat = !drawn_.empty() && dice_.chance(0.15);
    drawn_.push_back(repeat ? drawn_[dice_.below(drawn_.size())] : position());
    step.positions.insert(step.positions.end(), drawn_.back().begin(), drawn_.back().end());
  }

  Position position() {
    Position at = in_unit_cube();
    for (double &value : at) value = scenario_.offset + (value - 0.5) * scenario_.scale;
    if (options_.metric == DC_HAVERSINE) {
      at = {std::clamp(at[0], -90.0, 90.0), std::clamp(2 * at[1], -360.0, 360.0)};
    }
    const bool zero = std::all_of(at.begin(), at.end(), [](double value) { return value == 0; });
    if (options_.metric == DC_ANGULAR && zero) at[0] = scenario_.scale;
    return at;
  }

  Position in_unit_cube() {
    const Layout layout = scenario_.layout;
    Position at = hubs_.at(dice_.below(layout == Layout::kTwoPlaces ? 2 : hubs_.size()));
    const double decade = std::pow(10.0, -9 * dice_.fraction());
    for (double &value : at) {
      if (layout == Layout::kUniform) value = dice_.fraction();
      if (layout == Layout::kClusters) value += 0.1 * dice_.fraction();
      if (layout == Layout::kGrid) value = static_cast<double>(dice_.below(5)) / 4;
      if (layout == Layout::kNineDecades) value = 0.5 + decade * (dice_.fraction() - 0.5);
    }
    return at;
  }

  double weight() {
    if (scenario_.weights == Weights::kSkewed) return std::pow(10.0, 8 * dice_.fraction() - 4);
    if (scenario_.weights == Weights::kManyZeros && dice_.chance(0.5)) return 0;
    return 0.5 + 2 * dice_.fraction();
  }

  const Scenario &scenario_;
  const dc_options &options_;
  Dice &dice_;
  std::array<Position, 5> hubs_;
  std::vector<Position> drawn_;
};

// The ids in use for points, or for sites.
class Ids {
 public:
  explicit Ids(Dice &dice) : dice_(dice) {}

  [[nodiscard]] std::size_t size() const { return live_.size(); }
  std::uint64_t any() { return live_[dice_.below(size())]; }

  // Often the id that left last, which within one step makes a move.
  std::uint64_t take() {
    if (free_.empty() || dice_.chance(0.5)) free_.push_back(kStride * taken_++);
    live_.push_back(free_.back());
    free_.pop_back();
    return live_.back();
  }

  std::uint64_t release() {
    const auto at = live_.begin() + static_cast<std::ptrdiff_t>(dice_.below(size()));
    free_.push_back(*at);
    live_.erase(at);
    return free_.back();
  }

 private:
  static constexpr std::uint64_t kStride = UINT64_MAX;  // ids go 0, 2^64 - 1, 2^64 - 2, ...

  Dice &dice_;
  std::vector<std::uint64_t> live_;
  std::vector<std::uint64_t> free_;
  std::uint64_t taken_ = 0;
};

class Generator {
 public:
  explicit Generator(const Scenario &scenario) : scenario_(scenario), dice_(~scenario.seed) {}

  Step next() {
    if (scenario_.options.sites != DC_SITES_DECLARED) return update();
    if (sites_.size() == 0) return add_sites(scenario_.most_sites);
    if (dice_.chance(0.65)) return update();
    if (scenario_.options.strategy == DC_CERTIFIED && dice_.chance(0.5)) return pin();
    const std::size_t room = scenario_.most_sites - sites_.size();
    const bool grow = sites_.size() == 1 || (room > 0 && dice_.chance(0.6));
    return grow ? add_sites(room) : remove_sites();
  }

 private:
  Step update() {
    const std::size_t live = points_.size();
    std::size_t leaving = 0;
    std::size_t arriving = 0;
    if (dice_.chance(0.25)) {
      leaving = dice_.chance(0.15) ? live : dice_.below(live / 2 + 1);
      arriving = dice_.below(scenario_.most_points - live + leaving + 1);
    } else if (live == scenario_.most_points || (live > 0 && dice_.chance(0.4))) {
      leaving = 1;
      arriving = dice_.below(2);
    } else {
      arriving = 1;
    }
    Step step;
    for (; leaving > 0; --leaving) step.removed.push_back(points_.release());
    for (; arriving > 0; --arriving) source_.add_point(step, points_.take());
    return step;
  }

  Step add_sites(std::size_t most) {
    Step step;
    step.kind = Step::Kind::kAddSites;
    for (std::size_t left = 1 + dice_.below(most); left > 0; --left) {
      source_.add_site(step, sites_.take());
    }
    if (dice_.chance(0.3)) step.values.clear();
    return step;
  }

  Step remove_sites() {
    Step step;
    step.kind = Step::Kind::kRemoveSites;
    for (std::size_t left = 1 + dice_.below(sites_.size() / 2); left > 0; --left) {
      step.removed.push_back(sites_.release());
      pins_.erase(step.removed.back());
    }
    return step;
  }

  Step pin() {
    const bool full =
        scenario_.options.objective != DC_FACILITY_LOCATION && pins_.size() == scenario_.options.k;
    const bool unpin = full || (!pins_.empty() && dice_.chance(0.4));
    const std::uint64_t id = unpin ? *pins_.begin() : sites_.any();
    if (unpin) {
      pins_.erase(id);
    } else {
      pins_.insert(id);
    }
    return {unpin ? Step::Kind::kUnpin : Step::Kind::kPin, {}, {id}, {}, {}};
  }

  const Scenario &scenario_;
  Dice dice_;
  Source source_{scenario_, dice_};
  Ids points_{dice_};
  Ids sites_{dice_};
  std::set<std::uint64_t> pins_;
};

template <class T>
void print_list(std::ostream &out, const char *name, const std::vector<T> &items) {
  constexpr std::size_t kMostShown = 40;
  if (!items.empty()) out << "; " << name;
  for (std::size_t n = 0; n < std::min(items.size(), kMostShown); ++n) out << ' ' << items[n];
  if (items.size() > kMostShown) out << " ...";
}

}  // namespace

std::vector<Step> make_steps(const Scenario &scenario) {
  Generator generator(scenario);
  std::vector<Step> steps(scenario.steps);
  for (Step &step : steps) step = generator.next();
  return steps;
}

Step make_batch(const Scenario &scenario, std::uint64_t first_id, std::size_t count) {
  Dice dice(scenario.seed + first_id);
  Source source(scenario, dice);
  Step step;
  for (std::size_t n = 0; n < count; ++n) source.add_point(step, first_id + n);
  return step;
}

std::vector<Step> make_slide(const Scenario &scenario) {
  constexpr std::size_t kPhases = 3;
  Dice dice(~scenario.seed);
  std::optional<Source> source(std::in_place, scenario, dice);
  std::vector<Step> steps;
  if (scenario.options.sites == DC_SITES_DECLARED) {
    steps.emplace_back().kind = Step::Kind::kAddSites;
    for (std::uint64_t id = 0; id < scenario.most_sites; ++id) source->add_site(steps.back(), id);
  }
  steps.emplace_back();
  for (std::uint64_t id = 0; id < scenario.most_points; ++id) source->add_point(steps.back(), id);
  for (std::uint64_t id = 0; id < scenario.steps; ++id) {
    if ((id + 1) % (scenario.steps / kPhases + 1) == 0) source.emplace(scenario, dice);
    steps.emplace_back().removed = {id};
    source->add_point(steps.back(), id + scenario.most_points);
  }
  return steps;
}

std::vector<Step> make_paper_stream(const dataset &data, Dice &dice) {
  constexpr std::size_t kSteps = 100;
  constexpr double kInsertionChance = 0.9;
  std::vector<Step> steps = {{Step::Kind::kAddSites, {}, {}, {}, {}}};
  std::vector<std::uint64_t> live;
  while (steps.size() <= kSteps) {
    Step step;
    if (live.empty() || dice.chance(kInsertionChance)) {
      const double *row = data.positions + dice.below(data.count) * data.dimension;
      step.added = {steps[0].added.size()};
      step.positions.assign(row, row + data.dimension);
      steps[0].added.push_back(step.added[0]);
      steps[0].positions.insert(steps[0].positions.end(), row, row + data.dimension);
      live.push_back(step.added[0]);
    } else {
      std::swap(live[dice.below(live.size())], live.back());
      step.removed = {live.back()};
      live.pop_back();
    }
    steps.push_back(step);
  }
  return steps;
}

std::ostream &operator<<(std::ostream &out, const Step &step) {
  constexpr std::array kKinds = {"update", "add sites", "remove sites", "pin", "unpin"};
  out << kKinds.at(static_cast<std::size_t>(step.kind));
  print_list(out, "removed", step.removed);
  print_list(out, "ids", step.added);
  print_list(out, "positions", step.positions);
  print_list(out, "values", step.values);
  return out;
}

}  // namespace harness
