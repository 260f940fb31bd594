#include "harness/workload.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "harness/model.hpp"
#include "harness/source.hpp"

namespace harness {
namespace {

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
    if (scenario_.running && taken_++ == 0 && dice_.chance(0.7))
      return setting(Step::Kind::kTrack, 1);
    const bool has_sites = scenario_.options.sites != DC_SITES_DECLARED || sites_.size() > 0;
    if (scenario_.running && has_sites && std::exchange(unstarted_, false) &&
        scenario_.options.strategy != DC_COMPETITIVE && dice_.chance(0.6)) {
      return start();
    }
    if (scenario_.running && dice_.chance(0.2)) return adjust();
    if (scenario_.options.sites != DC_SITES_DECLARED) return update();
    if (sites_.size() == 0) return add_sites(scenario_.most_sites);
    if (dice_.chance(0.65)) return update();
    if (scenario_.options.strategy == DC_CERTIFIED && dice_.chance(0.5)) return pin();
    const std::size_t room = scenario_.most_sites - sites_.size();
    const bool grow = sites_.size() == 1 || (room > 0 && dice_.chance(0.6));
    return grow ? add_sites(room) : remove_sites();
  }

 private:
  static Step setting(Step::Kind kind, double value) { return {kind, {}, {}, {}, {value}}; }

  // Some of the sites, or of the first points, or places of their own.
  Step start() {
    const dc_options &options = scenario_.options;
    Step step;
    step.kind = Step::Kind::kStart;
    for (std::size_t left = dice_.below(scenario_.most_points); left > 0; --left) {
      source_.add_point(step, points_.take());
    }
    const bool elsewhere = options.sites == DC_SITES_SEEN && dice_.chance(0.5);
    Step places = options.sites == DC_SITES_DECLARED ? last_sites_ : step;
    if (elsewhere) {
      places = {};
      for (std::uint64_t id = 0; id < options.k; ++id) source_.add_site(places, id);
    }
    const Model model(options);
    std::vector<Position> chosen;
    for (std::size_t n = 0; n < places.added.size() && chosen.size() < options.k; ++n) {
      const double *first = &places.positions[n * options.dimension];
      const Position at(first, first + options.dimension);
      const auto twin = [&](const Position &other) {
        return at == other ||
               (options.metric != DC_MATRIX && model.distance(at, other) <= model.distance_noise());
      };
      if (dice_.chance(0.2) || std::any_of(chosen.begin(), chosen.end(), twin)) continue;
      chosen.push_back(at);
      step.removed.push_back(places.added[n]);
      if (elsewhere)
        step.center_positions.insert(step.center_positions.end(), at.begin(), at.end());
    }
    return step;
  }

  Step adjust() {
    dc_options &options = scenario_.options;
    if (options.matrix_rows < scenario_.whole_matrix.size() && dice_.chance(0.5)) return extend();
    if (dice_.chance(0.2)) return setting(Step::Kind::kTrack, dice_.chance(0.7) ? 1 : 0);
    if (dice_.chance(0.2)) return setting(Step::Kind::kSetDuration, dice_.pick({0.0, 0.5, 60.0}));
    if (dice_.chance(0.7)) options.k = std::max<std::size_t>(1 + dice_.below(6), pins_.size());
    if (dice_.chance(0.5)) options.beta = dice_.pick({1.02, 1.1, 1.5, 3.0});
    if (options.strategy == DC_CERTIFIED && options.forget == 0) {
      options.move_cost = price_ * dice_.pick({0, 1, 1, 4});
    }
    return {
        Step::Kind::kReconfigure, {}, {}, {}, {1.0 * options.k, options.beta, options.move_cost}};
  }

  Step extend() {
    dc_options &options = scenario_.options;
    const auto &whole = scenario_.whole_matrix;
    const std::size_t more = 1 + dice_.below(whole.size() - options.matrix_rows);
    Step step{Step::Kind::kExtendMatrix, {}, {more, more}, {}, {}};
    const std::size_t width = options.matrix_columns + more;
    for (std::size_t row = 0; row < options.matrix_rows + more; ++row) {
      const bool old = row < options.matrix_rows;
      std::vector<double> &entries = old ? step.values : step.positions;
      const double *first = whole[row].data();
      entries.insert(entries.end(), first + (old ? options.matrix_columns : 0), first + width);
    }
    if (options.strategy != DC_CERTIFIED) step.values.clear();  // it is symmetric
    options.matrix_rows += more;
    options.matrix_columns = width;
    return step;
  }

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
    return last_sites_ = step;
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

  Scenario scenario_;  // its options follow the steps, but for the matrix's entries
  // So that a price may also be turned on where there was none.
  double price_ = scenario_.options.move_cost > 0 ? scenario_.options.move_cost
                                                  : scenario_.options.opening_cost;
  Dice dice_;
  Source source_{scenario_, dice_};
  Ids points_{dice_};
  Ids sites_{dice_};
  std::set<std::uint64_t> pins_;
  Step last_sites_;
  std::size_t taken_ = 0;
  bool unstarted_ = true;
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
  constexpr std::array kKinds = {"update",       "add sites",   "remove sites", "pin",   "unpin",
                                 "start",        "reconfigure", "improve",      "apply", "plan",
                                 "set duration", "track",       "extend matrix"};
  out << kKinds.at(static_cast<std::size_t>(step.kind));
  print_list(out, "removed", step.removed);
  print_list(out, "ids", step.added);
  print_list(out, "positions", step.positions);
  print_list(out, "values", step.values);
  print_list(out, "center positions", step.center_positions);
  return out;
}

}  // namespace harness
