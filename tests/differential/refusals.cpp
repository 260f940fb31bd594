#include "differential/refusals.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>

#include "harness/driver.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"

namespace harness {
namespace {

struct Rule {
  const char *field;  // that the refusal names
  bool broken;
  std::function<void()> mend;
};

// As the header and docs/guide/api.md state them.
std::vector<Rule> broken_rules(dc_options &options) {
  const auto rule = [](const char *name, auto &field, bool broken, auto mended) {
    return Rule{name, broken, [&field, mended] { field = mended; }};
  };
  const bool paper = options.strategy != DC_CERTIFIED;
  const bool k_center = options.objective == DC_K_CENTER;
  const std::int32_t metric = options.metric;
  std::vector<Rule> rules = {
      rule("k must", options.k, options.k == 0 && options.objective != DC_FACILITY_LOCATION, 2),
      rule("beta", options.beta, options.beta < 1, 1.1),
      rule("epsilon", options.epsilon,
           paper && (options.epsilon == 0 || options.epsilon > (k_center ? 0.5 : 1)), 0.25),
      rule("dimension", options.dimension, metric == DC_HAVERSINE && options.dimension != 2, 2),
      rule("dimension", options.dimension, metric == DC_MATRIX && options.dimension != 1, 1),
      rule("metric", options.strategy,
           paper && (metric == DC_SQUARED_EUCLIDEAN || metric == DC_COSINE), DC_CERTIFIED),
      rule("sites", options.sites, paper && options.sites == DC_SITES_LIVE, DC_SITES_SEEN),
      rule("move_cost", options.move_cost, paper && options.move_cost > 0, 0),
      rule("radius", options.radius,
           options.radius > 0 && (paper || k_center || options.penalty == 0), 0),
      rule("outliers", options.outliers, options.outliers > 0 && (paper || !k_center), 0),
      rule("forget", options.forget, options.forget != 0 && (paper || options.move_cost > 0), 0),
      rule("deferred", options.deferred, options.deferred != 0 && (paper || options.forget != 0),
           0),
  };
  rules.erase(std::remove_if(rules.begin(), rules.end(), [](const Rule &r) { return !r.broken; }),
              rules.end());
  return rules;
}

dc_options with_sound_distances(dc_options options) {
  static constexpr double kOnePlace = 0;
  options.matrix = &kOnePlace;
  options.matrix_rows = options.matrix_columns = 1;
  options.distance = city_blocks;
  return options;
}

}  // namespace

void expect_refused(const dc_options &options, const char *word) {
  std::array<char, 512> message{};
  dc_engine *engine = nullptr;
  const dc_status status = dc_create(&options, &engine);
  const Engine made(engine);
  within(
      [&] {
        expect_status(status, DC_ERR_INVALID_ARGUMENT);
        expect(engine == nullptr, "an engine was made");
        expect_status(dc_check_options(&options, message.data(), message.size()), status);
        const char *problem = dc_options_problem(&options);
        expect(problem != nullptr && std::strstr(message.data(), problem) != nullptr &&
                   std::strstr(problem, word) != nullptr,
               "the reason given is \"", message.data(), '"');
      },
      "the refusal, for \"", word, "\", of ", describe(options));
}

void refuse_and_mend(dc_options &options, Dice &dice) {
  for (auto broken = broken_rules(options); !broken.empty(); broken = broken_rules(options)) {
    const dc_options whole = with_sound_distances(options);
    const char *problem = dc_options_problem(&whole);
    const auto named = std::find_if(broken.begin(), broken.end(), [problem](const Rule &rule) {
      return problem != nullptr && std::strstr(problem, rule.field) != nullptr;
    });
    expect_refused(whole, named != broken.end() ? named->field : broken[0].field);
    broken[dice.below(broken.size())].mend();
  }
}

}  // namespace harness
