#include "base/total.hpp"

namespace dc {
namespace {

constexpr Index kGroup = 8;

Index groups_in(Index count) { return (count + kGroup - 1) / kGroup; }

}  // namespace

void Total::set(Index index, double amount) {
  reserve(index + 1);
  used_ = std::max(used_, index + 1);
  levels_[0][index] = amount;
  for (std::size_t level = 1; level < levels_.size(); ++level) {
    index /= kGroup;
    const double combined = combine(&levels_[level - 1][std::size_t{index} * kGroup]);
    if (levels_[level][index] == combined) break;
    levels_[level][index] = combined;
  }
}

Index Total::largest() const {
  Index index = 0;
  for (std::size_t level = levels_.size() - 1; level-- > 0;) {
    index *= kGroup;
    while (levels_[level][index] != value()) ++index;
  }
  return index;
}

Index Total::draw(double fraction) const {
  double rest = fraction * value();
  Index index = 0;
  for (std::size_t level = levels_.size() - 1; level-- > 0;) {
    const Index first = index * kGroup;
    for (Index next = first; next < first + kGroup; ++next) {
      if (levels_[level][next] == 0) continue;
      index = next;
      if (rest < levels_[level][next]) break;
      rest -= levels_[level][next];
    }
  }
  return index;
}

// More room adds only zeros and levels above them, neither of which changes a result.
void Total::reserve(Index count) {
  if (!levels_.empty() && count <= levels_[0].size()) return;
  std::vector<std::vector<double>> levels;
  for (Index length = std::max(count, used_ + used_ / 2) + kGroup; length > 1;
       length = groups_in(length)) {
    levels.emplace_back(std::size_t{groups_in(length)} * kGroup);
  }
  levels.emplace_back(1);
  if (!levels_.empty()) std::copy_n(levels_[0].begin(), used_, levels[0].begin());
  levels_.swap(levels);
  recompute(used_);
}

void Total::recompute(Index count) {
  for (std::size_t level = 1; level < levels_.size(); ++level) {
    count = groups_in(count);
    for (std::size_t i = 0; i < count; ++i) {
      levels_[level][i] = combine(&levels_[level - 1][i * kGroup]);
    }
  }
}

double Total::combine(const double *group) const {
  const auto in_pairs = [group](auto join) {
    return join(join(join(group[0], group[1]), join(group[2], group[3])),
                join(join(group[4], group[5]), join(group[6], group[7])));
  };
  if (kind_ == Kind::kSum) return in_pairs([](double a, double b) { return a + b; });
  return in_pairs([](double a, double b) { return std::max(a, b); });
}

}  // namespace dc
