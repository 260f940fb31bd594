// Any sequence of calls, valid or not, keeps the promises of dyncluster.h.
//
// Two engines get the same steps. One is audited against the model. The other is also saved and
// restored, and has its distances fail, and yet must give the same results.
#include <fuzzer/FuzzedDataProvider.h>

#include <array>
#include <cmath>

#include "harness/audit.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

constexpr std::size_t kMostSteps = 24;
constexpr std::uint8_t kIds = 20;
constexpr std::size_t kSearchEffort = 4096;

// Reads options and steps from the fuzzer's bytes. Most values are tame, and a few are extreme.
class Script {
 public:
  Script(const std::uint8_t *data, std::size_t size) : bytes_(data, size) {}

  [[nodiscard]] bool finished() { return bytes_.remaining_bytes() == 0; }
  std::uint8_t below(std::uint8_t bound) { return byte() % bound; }

  dc_options options() {
    dc_options_init(&options_, sizeof options_);
    options_.objective = 1 + below(3);
    options_.strategy = below(3);
    options_.metric = below(DC_COSINE + 1);
    options_.sites = below(3);
    options_.dimension = options_.metric == DC_HAVERSINE ? 2 : 1 + below(3);
    options_.k = pick<std::uint32_t>({1, 2, 3, 4, 7, DC_MAX_K});
    options_.proof_limit = pick<std::uint32_t>({UINT32_MAX, 4096, 0, 1, 4, 9});
    options_.beta = pick({1.1, 1.5, 1.02, 1.0, 4.0, 1e150});
    options_.epsilon = pick({0.25, 0.5, 1.0, 0.1});
    options_.seed = byte();
    extreme_ = below(2) == 1;
    scale_ = pick({1.0, 1.0, 1e-9, 1e12, 1e-160, 1e147});
    options_.opening_cost = std::abs(number(scale_));
    if (below(2) == 1) read_costs();
    if (options_.metric == DC_MATRIX) read_matrix();
    return options_;
  }

  Step step(const Model &model) {
    using Kind = Step::Kind;
    if (below(8) == 1) return adjustment(model.options());
    Step step;
    if (options_.sites == DC_SITES_DECLARED || rarely()) {
      step.kind = pick({Kind::kUpdate, Kind::kUpdate, Kind::kUpdate, Kind::kAddSites,
                        Kind::kAddSites, Kind::kRemoveSites, Kind::kPin, Kind::kUnpin});
    }
    const Places &places = step.kind == Kind::kUpdate ? model.points() : model.sites();
    if (step.kind == Kind::kPin || step.kind == Kind::kUnpin) {
      step.added = ids(places, true, 1);
      step.added.resize(1);
      return step;
    }
    if (step.kind != Kind::kAddSites) step.removed = ids(places, true, list_length());
    if (step.kind == Kind::kRemoveSites) return step;
    Places staying = places;
    for (const std::uint64_t id : step.removed) staying.erase(id);
    step.added = ids(staying, false, list_length());
    step.positions.resize(step.added.size() * options_.dimension);
    for (double &value : step.positions) {
      value = options_.metric == DC_MATRIX ? below(model.options().matrix_rows + (rarely() ? 1 : 0))
                                           : number(scale_);
    }
    step.values.resize(below(2) * step.added.size());
    for (double &value : step.values)
      value = std::abs(number(step.kind == Kind::kUpdate ? 1 : scale_));
    if (step.kind == Kind::kUpdate && places.empty() && below(2) == 1) give_centers(model, step);
    return step;
  }

 private:
  using Places = std::map<std::uint64_t, Place>;

  std::uint8_t byte() { return bytes_.ConsumeIntegral<std::uint8_t>(); }
  bool rarely() { return below(64) == 1; }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  double number(double scale) {
    constexpr std::array<double, 16> kExtremes = {1e150, -1e150, 1e151, 1e-300,  5e-324, -0.0,
                                                  90,    -90,    180,   -180,    360,    1e9,
                                                  1e-9,  1e30,   NAN,   INFINITY};
    const std::size_t code = byte();
    if (extreme_ && code > UINT8_MAX - kExtremes.size()) return kExtremes.at(UINT8_MAX - code);
    const auto steps = code / 2;
    return scale * static_cast<double>(steps) * (code % 2 == 0 ? 0.25 : -0.75);
  }

  std::size_t list_length() { return pick({0, 0, 1, 1, 1, 2, 3, 8}); }

  // At most `count` ids that are in use, or that are not. Rarely, the first may be anything.
  std::vector<std::uint64_t> ids(const Places &places, bool used, std::size_t count) {
    std::vector<std::uint64_t> chosen;
    if (rarely()) chosen.push_back(below(kIds));
    const std::uint64_t first = below(kIds);
    for (std::uint64_t n = 0; n < kIds && chosen.size() < count; ++n) {
      const std::uint64_t id = (first + n) % kIds;
      if ((places.count(id) > 0) == used) chosen.push_back(id);
    }
    return chosen;
  }

  // The model cannot tell how the engine rounds a distance at the very edge of a radius, so the
  // radius keeps away from the grid of the numbers.
  void read_costs() {
    options_.penalty = std::abs(number(scale_));
    if (options_.strategy != DC_CERTIFIED) return;
    options_.move_cost = below(2) * std::abs(number(scale_));
    if (options_.objective == DC_K_CENTER) {
      options_.outliers = pick({0, 1, 2, 30});
    } else if (scale_ == 1) {
      options_.radius = pick({0.0, 0.713, 13.71});
    }
  }

  Step adjustment(const dc_options &now) {
    using Kind = Step::Kind;
    Step step;
    step.kind = pick({Kind::kReconfigure, Kind::kTrack, Kind::kSetDuration, Kind::kExtendMatrix});
    if (step.kind == Kind::kReconfigure) {
      step.values = {1.0 * below(8), pick({now.beta, 1.0, 1.5}), below(2) * number(scale_)};
    } else if (step.kind == Kind::kExtendMatrix) {
      step.added = {below(3), below(3)};
      const std::size_t width = now.matrix_columns + step.added[1];
      step.positions.resize(step.added[0] * width);
      step.values.resize(below(2) * now.matrix_rows * step.added[1]);
      for (double &entry : step.positions) entry = std::abs(number(scale_));
      for (double &entry : step.values) entry = std::abs(number(scale_));
      for (std::size_t n = 0; n < std::min(step.added[0], step.added[1]); ++n) {
        step.positions[n * width + now.matrix_columns + n] = 0;
      }
    } else {
      step.values = {step.kind == Kind::kTrack ? below(3) : number(1)};
    }
    return step;
  }

  void give_centers(const Model &model, Step &step) {
    step.kind = Step::Kind::kStart;
    if (options_.sites == DC_SITES_DECLARED) {
      step.removed = ids(model.sites(), true, list_length());
      return;
    }
    step.removed = step.added;
    step.removed.resize(std::min(list_length(), step.added.size()));
    step.center_positions.resize(below(2) * step.removed.size() * options_.dimension);
    for (double &value : step.center_positions) value = number(scale_);
  }

  void read_matrix() {
    const bool symmetric = below(2) == 0;
    const std::size_t rows = 1 + below(7);
    const std::size_t columns = symmetric || below(2) == 0 ? rows : 1 + below(7);
    matrix_.resize(rows * columns);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t column = 0; column < (symmetric ? row : columns); ++column) {
        if (row == column && options_.sites != DC_SITES_DECLARED) continue;
        matrix_[row * columns + column] = std::abs(number(scale_));
        if (symmetric) matrix_[column * columns + row] = matrix_[row * columns + column];
      }
    }
    options_.dimension = 1;
    options_.matrix = matrix_.data();
    options_.matrix_rows = rows;
    options_.matrix_columns = columns;
  }

  FuzzedDataProvider bytes_;
  dc_options options_{};
  std::vector<double> matrix_;
  double scale_ = 1;
  bool extreme_ = false;
};

// `user` points to the number of calls left before one fails.
double fragile(const double *point, const double *site, std::size_t dimension, void *user) {
  if (user != nullptr && (*static_cast<std::size_t *>(user))-- == 0) return NAN;
  return city_blocks(point, site, dimension, nullptr);
}

class Twins {
 public:
  explicit Twins(dc_options options) : audit_(options), calm_(create(options)) {
    options.user = &calls_left_;
    troubled_ = create(options);
  }

  [[nodiscard]] const Model &model() const { return audit_.model(); }
  void restore() { troubled_ = load(save(troubled_.get()), fragile, &calls_left_); }
  void fail_distance(std::size_t n) { calls_left_ = n; }

  void take(const Step &step) {
    const View before = view_of(calm_.get());
    const dc_status status = try_step(calm_.get(), step);
    expect(status != DC_ERR_INTERNAL && status != DC_ERR_OUT_OF_MEMORY, dc_last_error(calm_.get()));
    if (status == DC_OK) {
      audit_.follow(calm_.get(), step);
      (void)audit_.challenge_bound(kSearchEffort);
    } else {
      expect_same(view_of(calm_.get()), before, "the state after a refusal");
    }

    dc_status troubled = try_step(troubled_.get(), step);
    calls_left_ = SIZE_MAX;
    if (troubled == DC_ERR_CALLBACK) {
      expect_same(view_of(troubled_.get()), before, "the state after a failure");
      troubled = try_step(troubled_.get(), step);
    }
    expect_status(troubled, status);
    expect_same(view_of(troubled_.get()), view_of(calm_.get()), "the troubled engine");
  }

 private:
  Audit audit_;
  std::size_t calls_left_ = SIZE_MAX;
  Engine calm_;
  Engine troubled_;
};

// What a finding prints.
struct Story {
  dc_options options;
  std::vector<Step> steps;
};

std::ostream &operator<<(std::ostream &out, const Story &story) {
  const dc_options &options = story.options;
  out << describe(options);
  for (std::size_t n = 0; n < options.matrix_rows * options.matrix_columns; ++n) {
    out << (n % options.matrix_columns == 0 ? "\n  matrix row " : " ") << options.matrix[n];
  }
  for (const Step &step : story.steps) out << "\n  " << step;
  return out;
}

void play(Script &script, Story &story) {
  Twins twins(story.options);
  while (story.steps.size() < kMostSteps && !script.finished()) {
    story.steps.push_back(script.step(twins.model()));
    const std::uint8_t trouble = script.below(8);
    if (trouble == 1) twins.fail_distance(script.below(UINT8_MAX));
    if (trouble == 2) twins.restore();
    twins.take(story.steps.back());
  }
}

}  // namespace
}  // namespace harness

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  using namespace harness;
  Script script(data, size);
  Story story{script.options(), {}};
  story.options.distance = fragile;
  if (dc_options_problem(&story.options) == nullptr) within([&] { play(script, story); }, story);
  return 0;
}
