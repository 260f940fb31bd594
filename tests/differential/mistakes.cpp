#include "differential/mistakes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/expect.hpp"
#include "harness/scenario.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

using Kind = Step::Kind;

// No workload gives out this id, and no stream comes to this label.
constexpr std::uint64_t kStranger = 1ULL << 40U;

// Each mistake returns false if the state gives no occasion for it.
class Mistakes {
 public:
  Mistakes(dc_engine *engine, const Audit &audit, const Step &next, Dice &dice)
      : engine_(engine),
        model_(audit.model()),
        view_(audit.view()),
        options_(model_.options()),
        step_(next),
        dice_(dice) {}

  bool make_any() {
    return (this->*dice_.pick({
                       &Mistakes::bad_position,
                       &Mistakes::bad_amount,
                       &Mistakes::repeated_id,
                       &Mistakes::id_in_use,
                       &Mistakes::unknown_id,
                       &Mistakes::missing_list,
                       &Mistakes::no_site_left,
                       &Mistakes::bad_pin,
                       &Mistakes::bad_start,
                       &Mistakes::bad_setting,
                       &Mistakes::bad_extension,
                       &Mistakes::overflowing_cost,
                       &Mistakes::bad_question,
                       &Mistakes::small_buffer,
                       &Mistakes::damaged_snapshot,
                   }))();
  }

 private:
  bool refused(const Step &step, dc_status wanted) {
    within([&] { expect_status(try_step(engine_, step), wanted); }, "the bad call: ", step);
    expect(dc_last_error(engine_)[0] != '\0', "the refusal has no message");
    return true;
  }

  [[nodiscard]] bool adds() const {
    const bool can =
        step_.kind == Kind::kUpdate || step_.kind == Kind::kAddSites || step_.kind == Kind::kStart;
    return can && !step_.added.empty();
  }
  [[nodiscard]] bool declared() const { return options_.sites == DC_SITES_DECLARED; }
  double no_amount() { return dice_.pick<double>({NAN, INFINITY, -1, 2e150}); }

  template <class Item>
  Item &any_of(std::vector<Item> &items) {
    return items[dice_.below(items.size())];
  }

  Position no_position() {
    Position position(options_.dimension, 0);
    if (dice_.chance(0.5)) {
      if (options_.metric == DC_ANGULAR || options_.metric == DC_COSINE) return position;
      if (options_.metric == DC_HAVERSINE) return dice_.pick<Position>({{90.5, 0}, {0, -361}});
      if (options_.metric == DC_MATRIX) {
        return {dice_.pick({-1.0, 0.5, static_cast<double>(options_.matrix_rows)})};
      }
    }
    any_of(position) = dice_.pick<double>({NAN, INFINITY, -2e150});
    return position;
  }

  bool bad_position() {
    if (!adds()) return false;
    const Position position = no_position();
    std::copy(position.begin(), position.end(),
              &step_.positions[dice_.below(step_.added.size()) * options_.dimension]);
    return refused(step_, DC_ERR_INVALID_ARGUMENT);
  }

  bool bad_amount() {
    if (!adds()) return false;
    step_.values.resize(step_.added.size(), 1);
    any_of(step_.values) = no_amount();
    return refused(step_, DC_ERR_INVALID_ARGUMENT);
  }

  bool repeated_id() {
    std::vector<std::uint64_t> &ids = dice_.chance(0.5) && adds() ? step_.added : step_.removed;
    if (ids.size() < 2) return false;
    ids.back() = ids.front();
    return refused(step_, DC_ERR_DUPLICATE_ID);
  }

  bool id_in_use() {
    const auto &places = step_.kind == Kind::kAddSites ? model_.sites() : model_.points();
    if (!adds() || places.empty()) return false;
    const std::uint64_t id = places.begin()->first;
    if (std::count(step_.removed.begin(), step_.removed.end(), id) > 0) return false;
    step_.added.back() = id;
    return refused(step_, DC_ERR_DUPLICATE_ID);
  }

  bool unknown_id() {
    if (step_.kind != Kind::kUpdate && step_.kind != Kind::kRemoveSites) return false;
    step_.removed.push_back(kStranger);
    return refused(step_, DC_ERR_UNKNOWN_ID);
  }

  bool missing_list() {
    expect_status(dc_update(engine_, nullptr, 1, nullptr, nullptr, nullptr, 0),
                  DC_ERR_INVALID_ARGUMENT);
    expect_status(dc_insert(engine_, kStranger, nullptr), DC_ERR_INVALID_ARGUMENT);
    expect_status(dc_update(engine_, &kStranger, DC_MAX_COUNT + 1ULL, nullptr, nullptr, nullptr, 0),
                  DC_ERR_LIMIT);
    return true;
  }

  bool no_site_left() {
    Step step{Kind::kRemoveSites, {}, {}, {}, {}};
    if (!declared()) return refused(step, DC_ERR_INVALID_ARGUMENT);
    if (model_.sites().empty()) {
      return refused({Kind::kUpdate, {}, {kStranger}, Position(options_.dimension, 1), {}},
                     DC_ERR_INFEASIBLE);
    }
    for (const auto &[id, site] : model_.sites()) step.removed.push_back(id);
    return !model_.points().empty() && refused(step, DC_ERR_INFEASIBLE);
  }

  bool bad_pin() {
    Step step{Kind::kPin, {}, {kStranger}, {}, {}};
    if (!declared() || options_.strategy != DC_CERTIFIED) {
      return refused(step, DC_ERR_INVALID_ARGUMENT);
    }
    std::uint32_t pins = 0;
    for (const auto &[id, site] : model_.sites()) {
      pins += site.pinned ? 1 : 0;
      if (!site.pinned) step.added = {id};
    }
    const bool limited = options_.objective != DC_FACILITY_LOCATION;
    if (limited && pins > 1 && dice_.chance(0.5)) {
      return refused({Kind::kReconfigure, {}, {}, {}, {pins - 1.0, 2, 0}}, DC_ERR_INFEASIBLE);
    }
    if (limited && pins == options_.k && step.added[0] != kStranger) {
      return refused(step, DC_ERR_INFEASIBLE);
    }
    return refused({Kind::kPin, {}, {kStranger}, {}, {}}, DC_ERR_UNKNOWN_ID);
  }

  // The engine finds a bad center only after it has taken the points in.
  bool bad_start() {
    if (options_.strategy == DC_COMPETITIVE || !model_.points().empty()) {
      return refused({Kind::kStart, {kStranger}, {}, {}, {}}, DC_ERR_INVALID_ARGUMENT);
    }
    if (step_.kind != Kind::kStart) return false;
    step_.removed.push_back(kStranger);
    Position &given = step_.center_positions;
    if (given.empty()) return refused(step_, DC_ERR_UNKNOWN_ID);
    const Position taken(given.begin(), given.begin() + options_.dimension);
    const Position last = dice_.chance(0.5) ? taken : no_position();
    given.insert(given.end(), last.begin(), last.end());
    return refused(step_, DC_ERR_INVALID_ARGUMENT);
  }

  bool bad_setting() {
    const bool may_have_price = options_.strategy == DC_CERTIFIED && options_.forget == 0;
    const double k = options_.k + 1.0;
    return refused(
        dice_.pick<Step>({{Kind::kSetDuration, {}, {}, {}, {no_amount()}},
                          {Kind::kReconfigure, {}, {}, {}, {k, 0.5, 0}},
                          {Kind::kReconfigure, {}, {}, {}, {k, 2, may_have_price ? -1.0 : 1.0}}}),
        DC_ERR_INVALID_ARGUMENT);
  }

  bool bad_extension() {
    if (options_.metric != DC_MATRIX) {
      return refused({Kind::kExtendMatrix, {}, {1, 1}, {0}, {}}, DC_ERR_INVALID_ARGUMENT);
    }
    Step step{Kind::kExtendMatrix,
              {},
              {1, 1},
              Position(options_.matrix_columns + 1, 0),
              Position(options_.matrix_rows, 0)};
    any_of(dice_.chance(0.5) ? step.positions : step.values) = dice_.pick<double>({NAN, -1});
    return refused(step, DC_ERR_INVALID_ARGUMENT);
  }

  // This fails at the very end of a step, or wherever the strategy first meets the cost.
  bool overflowing_cost() {
    const bool possible = declared() && options_.metric == DC_SQUARED_EUCLIDEAN &&
                          options_.objective != DC_K_CENTER && options_.penalty == 0;
    if (!possible || step_.kind != Kind::kUpdate || !adds()) return false;
    step_.values.resize(step_.added.size(), 1);
    step_.values.back() = step_.positions.back() = 1e150;
    return refused(step_, DC_ERR_LIMIT);
  }

  bool bad_question() {
    const Position position = no_position();
    const Position row(options_.matrix_columns + 1, NAN);
    std::uint64_t id = 0;
    std::size_t count = 0;
    std::array<char, 8> message{};
    const auto explained = [&](dc_status status, dc_status explanation, dc_status wanted) {
      expect_status(status, wanted);
      expect_status(explanation, wanted);
      expect(message[0] != '\0' && message.back() == '\0', "the message is empty or has no end");
    };
    explained(dc_assign(engine_, position.data(), 1, &id, nullptr),
              dc_check_positions(engine_, position.data(), 1, message.data(), message.size()),
              DC_ERR_INVALID_ARGUMENT);
    explained(dc_assign_rows(engine_, row.data(), 1, &id, nullptr),
              dc_check_rows(engine_, row.data(), 1, message.data(), message.size()),
              DC_ERR_INVALID_ARGUMENT);
    explained(dc_center_of(engine_, &kStranger, 1, &id, nullptr),
              dc_check_ids(engine_, &kStranger, 1, message.data(), message.size()),
              DC_ERR_UNKNOWN_ID);
    const std::uint64_t label = view_.closed.empty() ? kStranger : view_.closed[0];
    expect_status(dc_center_origin(engine_, label, &id), DC_ERR_UNKNOWN_ID);
    expect_status(dc_members(engine_, label, nullptr, 0, &count), DC_ERR_UNKNOWN_ID);
    return true;
  }

  bool small_buffer() {
    std::uint64_t untouched = kStranger;
    std::size_t count = 0;
    const auto too_small = [&](dc_status status, std::size_t length) {
      expect_status(status, length > 0 ? DC_ERR_BUFFER_TOO_SMALL : DC_OK);
      expect(count == length && untouched == kStranger, "a list that has no room was mishandled");
    };
    too_small(dc_centers(engine_, &untouched, nullptr, 0, &count), view_.centers.size());
    too_small(dc_clusters(engine_, &untouched, nullptr, nullptr, 0, &count), view_.centers.size());
    too_small(dc_opened(engine_, &untouched, 0, &count), view_.opened.size());
    too_small(dc_closed(engine_, &untouched, 0, &count), view_.closed.size());
    too_small(dc_save(engine_, &untouched, sizeof untouched, &count), save(engine_).size());
    if (view_.tracking) {
      too_small(dc_reassigned(engine_, &untouched, nullptr, nullptr, 0, &count),
                view_.reassigned.size());
    }
    return true;
  }

  bool damaged_snapshot() {
    Bytes snapshot = save(engine_);
    if (dice_.chance(0.5)) {
      const unsigned bit = 1U << dice_.below(8);
      any_of(snapshot) ^= bit;
    } else {
      snapshot.resize(dice_.below(snapshot.size()));
    }
    dc_engine *loaded = engine_;
    expect_status(dc_load(snapshot.data(), snapshot.size(), city_blocks, nullptr, &loaded),
                  DC_ERR_BAD_SNAPSHOT);
    expect(loaded == nullptr, "a damaged snapshot left an engine");
    return true;
  }

  dc_engine *engine_;
  const Model &model_;
  const View &view_;
  const dc_options &options_;
  Step step_;  // a copy of the next, to spoil
  Dice &dice_;
};

}  // namespace

void make_mistake(dc_engine *engine, const Audit &audit, const Step &next, Dice &dice) {
  while (!Mistakes(engine, audit, next, dice).make_any()) {
  }
}

}  // namespace harness
