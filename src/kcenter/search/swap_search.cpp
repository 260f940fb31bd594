#include "kcenter/search/swap_search.hpp"

#include <algorithm>
#include <tuple>

namespace dc::radius {
namespace {

constexpr SwapSearch::Params kSearch;

bool is_nearer(const Coverage::Exposed &a, const Coverage::Exposed &b) {
  return std::tie(a.distance, a.point) < std::tie(b.distance, b.point);
}

}  // namespace

bool SwapSearch::run(Limits limits, const Budget &budget) {
  swaps_.start();
  states_.assign(set_.points().size(), State::kCovered);
  waiting_.clear();
  pending_.clear();
  list_pending();
  while (coverage_.uncovered() > outliers(space_)) {
    list_waiting();
    if (!cover_one(limits, budget)) return false;
  }
  return true;
}

// The farthest point goes first, being the likeliest to be beyond help. With outliers it goes last.
void SwapSearch::list_waiting() {
  const auto is_covered = [this](const Coverage::Exposed &waiting) {
    const bool covered = set_.points().tallies[waiting.point].count > 0;
    if (covered) states_[waiting.point] = State::kCovered;
    return covered;
  };
  waiting_.erase(std::remove_if(waiting_.begin(), waiting_.end(), is_covered), waiting_.end());
  set_.charge(waiting_.size());
  if (!pending_.empty()) {
    for (const Coverage::Exposed &pending : pending_) {
      states_[pending.point] = State::kWaiting;
      waiting_.push_back({pending.point, set_.distance(pending.point)});
    }
    pending_.clear();
    std::sort(waiting_.begin(), waiting_.end(), is_nearer);
    if (outliers(space_) > 0) std::reverse(waiting_.begin(), waiting_.end());
  }
  if (outliers(space_) == 0) return;
  for (Index n = 0; n < std::min(kSearch.waiting_rows, count_of(waiting_)); ++n) {
    const Index point = waiting_[waiting_.size() - 1 - n].point;
    if (!swaps_.is_row(point)) swaps_.add_row(point);
  }
}

bool SwapSearch::cover_one(Limits &limits, const Budget &budget) {
  const Index choices = outliers(space_) > 0 ? std::min(kSearch.choices, count_of(waiting_)) : 1;
  const auto attempt_any = [&](Index most_new, std::size_t moves, std::size_t period) {
    std::size_t used = 0;
    bool covered = false;
    for (Index choice = 0; choice < choices && !covered; ++choice) {
      // The first choice is the next in line, and the others are spread over all that wait.
      const Index back = choice == 0 ? 0 : set_.random.below(count_of(waiting_));
      std::size_t left = most_new == kNone ? moves / choices : moves;
      used += left;
      covered = attempt(waiting_[waiting_.size() - 1 - back].point, most_new, left, period, budget);
      used -= left;
    }
    if (most_new == kNone) limits.moves -= used;
    return covered;
  };

  const Index spent = swaps_.new_count();
  const Index unspent = space_.options.k - count_of(set_.pins()) - spent;
  const Index counted =
      std::min({limits.most_new - std::min(spent, limits.most_new), kSearch.most_counted, unspent});
  if (counted > 0 && attempt_any(spent + 1, kSearch.moves_per_new, 1)) return true;
  if (limits.most_new != kNone && counted == 0) {  // the new centers are still free to move
    return spent > 0 && attempt_any(spent, kSearch.moves_per_new, kSearch.restart_per_new);
  }
  for (Index more = spent > 0 ? 1 : 2; more <= counted; more += std::max<Index>(more / 2, 1)) {
    if (attempt_any(spent + more, more * kSearch.moves_per_new, more * kSearch.restart_per_new)) {
      return true;
    }
  }
  return limits.most_new == kNone && attempt_any(kNone, limits.moves, limits.moves);
}

// Covers a point, and whatever that uncovers, or changes nothing. With outliers it is enough to
// leave fewer points uncovered. It starts again after each `period` of moves, with the rows and
// weights that it has learnt. A period of 1 thus finds a single swap if there is any.
bool SwapSearch::attempt(Index point, Index most_new, std::size_t &moves, std::size_t period,
                         const Budget &budget) {
  const Index before = coverage_.uncovered();
  states_[point] = State::kPending;
  pending_.push_back({point, 0});
  log_.clear();
  swaps_.lift_tabu();
  for (std::size_t made = 0; moves > 0 && !budget.spent(); ++made, --moves) {
    const auto is_row = [this](const Coverage::Exposed &at) { return swaps_.is_row(at.point); };
    if (made > 0 && period == 1 && std::any_of(pending_.begin(), pending_.end(), is_row)) break;
    Index row = choose_row();
    if (made > 0 && made % period == 0) {
      undo();
      row = point;
    }
    const Swaps::Swap swap = swaps_.best(row, most_new);
    if (swap.opened == kNone && log_.empty()) break;
    swaps_.apply(swap);
    log_.push_back(swap);
    list_pending();
    if (pending_.empty() || (outliers(space_) > 0 && coverage_.uncovered() < before)) return true;
  }
  undo();
  pending_.clear();
  states_[point] = State::kWaiting;
  return false;
}

void SwapSearch::list_pending() {
  for (const Coverage::Exposed &exposed : coverage_.exposed) {
    if (states_[exposed.point] != State::kCovered) continue;
    if (set_.points().tallies[exposed.point].count > 0) continue;
    states_[exposed.point] = State::kPending;
    pending_.push_back(exposed);
  }
  coverage_.exposed.clear();
  const auto is_covered = [this](const Coverage::Exposed &pending) {
    const bool covered = set_.points().tallies[pending.point].count > 0;
    if (covered) states_[pending.point] = State::kCovered;
    return covered;
  };
  pending_.erase(std::remove_if(pending_.begin(), pending_.end(), is_covered), pending_.end());
}

// The pending rows gain weight, and the farthest other pending point joins them. One is drawn.
Index SwapSearch::choose_row() {
  const Coverage::Exposed *farthest = nullptr;
  const std::uint64_t salt = set_.random.next();
  Index drawn = kNone;
  const auto consider = [&](Index point) {
    if (drawn == kNone || scramble(salt + point) < scramble(salt + drawn)) drawn = point;
  };
  for (const Coverage::Exposed &pending : pending_) {
    if (swaps_.is_row(pending.point)) {
      coverage_.add_weight(pending.point, 1);
      consider(pending.point);
    } else if (farthest == nullptr || is_nearer(*farthest, pending)) {
      farthest = &pending;
    }
  }
  if (farthest != nullptr) {
    swaps_.add_row(farthest->point);
    consider(farthest->point);
  }
  swaps_.add_rows_around(drawn);
  return drawn;
}

void SwapSearch::undo() {
  for (; !log_.empty(); log_.pop_back()) {
    swaps_.apply({log_.back().closed, log_.back().opened});
    list_pending();
  }
  swaps_.lift_tabu();
}

}  // namespace dc::radius
