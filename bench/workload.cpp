#include "workload.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>

#include "support/draw.h"

namespace bench {
namespace {

constexpr std::size_t kStepMinutes = 10;
constexpr std::size_t kDayMinutes = 24 * 60;
constexpr std::size_t kStepsInDay = kDayMinutes / kStepMinutes;

// One batch fills it. Then the oldest point leaves and the next row joins, in turn.
class Window : public Workload {
 public:
  Window(const Flags &flags, const char *name) : Workload(flags, name) { steps_ = rows_.updates; }

 private:
  void make(std::size_t number, Step &step) const override {
    if (number % 2 == 1) return step.leaving.push_back(number / 2);
    const std::size_t end = rows_.recipe.window + number / 2;
    const std::size_t first = number == 0 ? 0 : end - 1;
    step.positions.resize((end - first) * options_.dimension);
    for (std::size_t row = first; row < end; ++row) {
      step.joining.push_back(row);
      step.weights.push_back(
          stream_row(&rows_, row, &step.positions[(row - first) * options_.dimension]));
    }
  }
};

// Vehicles start near European cities, drawn by population, and keep their velocity. A step moves
// them all.
class Fleet : public Workload {
 public:
  explicit Fleet(const Flags &flags) : Workload(flags, "cities") {
    constexpr double kScatter = 0.05;
    steps_ = flags.count("steps", 20);
    vehicles_.resize(flags.count("window", 3000));
    options_.opening_cost = 3.0 * static_cast<double>(vehicles_.size());

    const dataset &cities = rows_.data;
    std::vector<double> people(cities.count);
    for (std::size_t city = 0; city < cities.count; ++city) {
      const double *place = cities.positions + 2 * city;
      const bool inside = place[0] >= 36 && place[0] <= 60 && place[1] >= -10 && place[1] <= 30;
      people[city] = inside ? cities.weights[city] : 0;
    }
    std::partial_sum(people.begin(), people.end(), people.begin());
    std::uint64_t state = rows_.recipe.seed;
    const double speed = flags.number("speed", 0.01);
    for (Vehicle &vehicle : vehicles_) {
      const double person = draw_uniform(&state) * people.back();
      const auto city = std::lower_bound(people.begin(), people.end(), person) - people.begin();
      for (std::size_t c = 0; c < 2; ++c) {
        vehicle.start[c] = cities.positions[2 * city + c] + kScatter * draw_normal(&state);
        vehicle.velocity[c] = speed * draw_normal(&state);
      }
    }
  }

 private:
  struct Vehicle {
    std::array<double, 2> start;
    std::array<double, 2> velocity;
  };

  void make(std::size_t number, Step &step) const override {
    const auto time = static_cast<double>(number);
    for (std::size_t id = 0; id < vehicles_.size(); ++id) {
      const auto &[start, velocity] = vehicles_[id];
      const std::array place{std::clamp(start[0] + time * velocity[0], -90.0, 90.0),
                             std::remainder(start[1] + time * velocity[1], 360)};
      if (number > 0) step.leaving.push_back(id);
      step.join(id, place.data(), 2, 1);
    }
  }

  std::vector<Vehicle> vehicles_;
};

// A step is ten minutes, and a pickup stays for three hours.
class Pickups : public Workload {
 public:
  explicit Pickups(const Flags &flags) : Workload(flags, "pickups") {
    options_.opening_cost = 20;
    const dataset &pickups = rows_.data;
    const double last = *std::max_element(pickups.minutes, pickups.minutes + pickups.count);
    const std::size_t all_days = 1 + static_cast<std::size_t>(last) / kDayMinutes;
    const std::size_t skipped = flags.count("first-day", 1) - 1;
    const std::size_t days = flags.count("days", all_days - skipped);
    if (skipped >= all_days || days == 0 || days > all_days - skipped) {
      flags.refuse("the pickups cover days 1 to " + std::to_string(all_days));
    }
    arrivals_.resize(all_days * kStepsInDay);
    for (std::size_t row = 0; row < pickups.count; ++row) {
      arrivals_[static_cast<std::size_t>(pickups.minutes[row]) / kStepMinutes].push_back(row);
    }
    first_ = skipped * kStepsInDay;
    steps_ = std::min(flags.count("steps", arrivals_.size()), days * kStepsInDay - 1);
  }

 private:
  void make(std::size_t number, Step &step) const override {
    constexpr std::size_t kStay = 180 / kStepMinutes;
    if (number >= kStay) step.leaving = arrivals_[first_ + number - kStay];
    for (const std::uint64_t row : arrivals_[first_ + number]) {
      step.join(row, rows_.data.positions + 2 * row, 2, 1);
    }
  }

  std::vector<std::vector<std::uint64_t>> arrivals_;
  std::size_t first_ = 0;
};

// As in examples/daylight.c: the large cities where the sun is up at an equinox, every ten minutes.
class Daylight : public Workload {
 public:
  explicit Daylight(const Flags &flags) : Workload(flags, "cities") {
    options_.k = 8;
    options_.opening_cost = 1e11;
    steps_ =
        flags.count("steps", std::max<std::size_t>(flags.count("days", 1), 1) * kStepsInDay - 1);
  }

 private:
  static bool is_lit(double longitude, std::size_t number) {
    const double local_minute = static_cast<double>(number * kStepMinutes) + 4 * longitude;
    return std::abs(std::remainder(local_minute - 12 * 60, kDayMinutes)) < 6 * 60;
  }

  void make(std::size_t number, Step &step) const override {
    constexpr double kSmallestPopulation = 100'000;
    for (std::size_t city = 0; city < rows_.data.count; ++city) {
      if (rows_.data.weights[city] < kSmallestPopulation) continue;
      std::array<double, 2> place{};
      const double weight = stream_row(&rows_, city, place.data());
      const bool before = number > 0 && is_lit(place[1], number - 1);
      const bool now = is_lit(place[1], number);
      if (before && !now) step.leaving.push_back(city);
      if (now && !before) step.join(city, place.data(), 2, weight);
    }
  }
};

// As in experiments/commute.py: in each town a crowd goes back and forth between two ends. Each end
// has a site that is best for it, and one in the middle is good enough for both.
class Commute : public Workload {
 public:
  explicit Commute(const Flags &flags) : Workload(flags, "still") {
    options_.dimension = 2;
    options_.sites = DC_SITES_DECLARED;
    options_.k = kTowns;
    options_.beta = 1.5;
    options_.opening_cost = 1;
    steps_ = flags.count("steps", 39);
    for (const double x : {-1.75, 0.0, 1.75}) {
      for (std::size_t town = 0; town < kTowns; ++town) {
        sites_.positions.insert(sites_.positions.end(), {x, kSpacing * static_cast<double>(town)});
      }
    }
  }

 private:
  static constexpr std::size_t kTowns = 4;
  static constexpr double kSpacing = 100;

  void make(std::size_t number, Step &step) const override {
    const std::size_t end = number % 2;
    for (std::size_t town = 0; town < kTowns; ++town) {
      const std::array place{end == 0 ? -1.0 : 1.0, kSpacing * static_cast<double>(town)};
      if (number > 0) step.leaving.push_back((1 - end) * kTowns + town);
      step.join(end * kTowns + town, place.data(), 2, 1);
    }
  }
};

std::unique_ptr<Workload> named(const std::string &name, const Flags &flags) {
  if (name == "fleet") return std::make_unique<Fleet>(flags);
  if (name == "pickups") return std::make_unique<Pickups>(flags);
  if (name == "daylight") return std::make_unique<Daylight>(flags);
  if (name == "commute") return std::make_unique<Commute>(flags);
  return std::make_unique<Window>(flags, flags.text("stream", "letter"));
}

}  // namespace

void Sites::declare(dc_engine *engine) const {
  if (opening_costs.empty()) return;
  std::vector<std::uint64_t> ids(opening_costs.size());
  std::iota(ids.begin(), ids.end(), 0);
  must_succeed(
      engine, dc_add_sites(engine, ids.data(), positions.data(), opening_costs.data(), ids.size()));
}

Workload::Workload(const Flags &flags, const char *stream_name)
    : rows_(flags.open_stream(stream_name)), options_(stream_options(&rows_, flags.objective())) {}

std::unique_ptr<Workload> Workload::open(const Flags &flags) {
  std::unique_ptr<Workload> workload = named(flags.text("stream", "letter"), flags);
  workload->options_ = flags.options(workload->options_);
  if (workload->options_.sites == DC_SITES_DECLARED) workload->draw_sites(flags);
  return workload;
}

const Step &Workload::step(std::size_t number) {
  step_.leaving.clear();
  step_.joining.clear();
  step_.positions.clear();
  step_.weights.clear();
  make(number, step_);
  return step_;
}

// Unless the workload has its own, the sites are a reservoir sample of where points ever join.
void Workload::draw_sites(const Flags &flags) {
  const std::size_t dimension = options_.dimension;
  std::vector<double> &places = sites_.positions;
  std::uint64_t state = ~options_.seed;
  if (places.empty()) {
    const std::size_t wanted = flags.count("site-count", 1000);
    std::size_t seen = 0;
    for (std::size_t number = 0; number <= steps_; ++number) {
      const std::vector<double> &joining = step(number).positions;
      for (std::size_t at = 0; at < joining.size(); at += dimension, ++seen) {
        if (seen < wanted) places.resize(places.size() + dimension);
        const std::size_t slot = seen < wanted ? seen : draw_word(&state) % (seen + 1);
        if (slot < wanted) std::copy_n(&joining[at], dimension, &places[slot * dimension]);
      }
    }
  }
  const double spread = flags.number("cost-spread", 1);
  sites_.opening_costs.resize(places.size() / dimension);
  for (double &cost : sites_.opening_costs) {
    cost = options_.opening_cost * std::pow(spread, 2 * draw_uniform(&state) - 1);
  }
}

}  // namespace bench
