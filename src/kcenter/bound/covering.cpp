#include "kcenter/bound/covering.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <tuple>

namespace dc::radius {
namespace {

constexpr Covering::Params kCovering;
// Weights that are divided by their load shrink by this too, for the rounding of the quotients.
constexpr double kSafeShare = 1 - 1e-9;

// Four at a time, so that no maximum waits for the last. It is 0 for an empty ball.
template <class Value>
Value largest(const std::vector<Value> &values, Ball ball) {
  const Index *at = ball.begin();
  Value most = 0;
  for (; ball.end() - at >= 4; at += 4) {
    most = std::max(most, std::max(std::max(values[at[0]], values[at[1]]),
                                   std::max(values[at[2]], values[at[3]])));
  }
  for (; at != ball.end(); ++at) most = std::max(most, values[*at]);
  return most;
}

}  // namespace

void Covering::clear() {
  points_.clear();
  worths_.clear();
  weights_.clear();
  cap_ = 0;
  cover_.clear();
  is_row_.clear();
  columns_.clear();
}

void Covering::fit() {
  is_row_.resize(set_.points().size());
  columns_.resize(set_.sites().size(), kNone);
}

void Covering::add_row(Index point, double weight, double worth) {
  fit();
  is_row_[point] = 1;
  points_.push_back(point);
  weights_.push_back(weight);
  worths_.push_back(worth);
}

void Covering::add_column(Index site, double fraction) {
  fit();
  if (columns_[site] != kNone) return;
  columns_[site] = count_of(cover_);
  cover_.push_back({site, fraction});
}

void Covering::keep_heaviest_rows(std::size_t most) {
  if (points_.size() <= most) return;
  packed_ = weights_;
  std::nth_element(packed_.begin(), packed_.begin() + most, packed_.end(), std::greater<>());
  keep_rows([this, least = packed_[most]](Index row) {
    return weights_[row] >= least && weights_[row] > 0;
  });
}

void Covering::improve() {
  for (int pricing = 0; pricing < kCovering.pricings; ++pricing) {
    price();
    list_entries();
    iterate();
  }
}

double Covering::rough_value() const {
  return std::accumulate(weights_.begin(), weights_.end(), 0.0) - outliers(space_) * cap_;
}

void Covering::weigh_sites(const std::vector<double> &weights) {
  loads_.assign(set_.sites().size(), 0);
  // Each weighing is followed by a look at the loads, hence twice the work.
  set_.charge(2 * (loads_.size() / 8));
  for (Index row = 0; row < count_of(points_); ++row) {
    const Ball sites = balls_.sites_of(points_[row]);
    set_.charge(2 * std::uint64_t{sites.count});
    const double weight = weights[row];
    if (weight == 0) continue;
    for (const Index site : sites) loads_[site] += weight;
  }
}

double Covering::heaviest_load(Index row) { return largest(loads_, balls_.sites_of(points_[row])); }

// Ties go to the first place, so sites that cover the same rows never come into play together.
void Covering::rank_sites() {
  ranks_.resize(loads_.size());
  for (Index site = 0; site < count_of(loads_); ++site) {
    const auto load = static_cast<float>(loads_[site]);
    std::uint32_t bits = 0;  // which are in the order of the loads
    std::memcpy(&bits, &load, sizeof bits);
    ranks_[site] = std::uint64_t{bits} << 32U | ~site;
  }
}

Index Covering::heaviest_site(Index row) {
  return ~static_cast<Index>(largest(ranks_, balls_.sites_of(points_[row])));
}

void Covering::price() {
  weigh_sites(weights_);
  rank_sites();
  Index kept = 0;
  for (const Share share : cover_) {
    const bool in_play = share.fraction > 0 || loads_[share.site] >= kCovering.load_in_play;
    columns_[share.site] = in_play ? kept : kNone;
    if (in_play) cover_[kept++] = share;
  }
  cover_.resize(kept);
  for (Index row = 0; row < count_of(points_); ++row) {
    const Index site = heaviest_site(row);
    if (site != kNone && columns_[site] == kNone) add_column(site, 0);
  }
}

// A ball's order is arbitrary, but that of the transpose is not. So every sum has a fixed order.
void Covering::list_entries() {
  row_ends_.clear();
  row_steps_.clear();
  Index count = 0;
  for (const Index point : points_) {
    const Ball sites = balls_.sites_of(point);
    space_.meter.charge(sites.count);
    if (row_entries_.size() < count + sites.count) row_entries_.resize(count + sites.count);
    const Index begin = count;
    for (const Index site : sites) {
      row_entries_[count] = columns_[site];
      count += columns_[site] != kNone ? 1 : 0;
    }
    row_ends_.push_back(count);
    row_steps_.push_back(1 / (kCovering.balance * std::max<Index>(count - begin, 1)));
  }

  ends_.assign(cover_.size() + 1, 0);
  for (Index entry = 0; entry < count; ++entry) ++ends_[row_entries_[entry] + 1];
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  entries_.resize(count);
  for (Index row = 0, entry = 0; row < count_of(points_); ++row) {
    space_.meter.charge(row_ends_[row] - entry);
    for (; entry < row_ends_[row]; ++entry) entries_[ends_[row_entries_[entry]]++] = row;
  }
}

// The step of a row or a column is the inverse of its number of entries.
void Covering::iterate() {
  for (int step = 0; step < kCovering.steps; ++step) {
    coverage_.assign(points_.size(), 0);
    const Index *begin = entries_.data();
    for (std::size_t column = 0; column < cover_.size(); ++column) {
      const Index *end = entries_.data() + ends_[column];
      double load = 0;
      for (const Index *row = begin; row != end; ++row) load += weights_[*row];
      const double size = kCovering.balance / std::max(static_cast<double>(end - begin), 1.0);
      const double before = cover_[column].fraction;
      const double after = cover_[column].fraction = std::max(before + size * (load - 1), 0.0);
      if (const double ahead = 2 * after - before; ahead != 0) {
        for (const Index *row = begin; row != end; ++row) coverage_[*row] += ahead;
      }
      begin = end;
    }
    for (std::size_t row = 0; row < weights_.size(); ++row) {
      const double weight = weights_[row] + row_steps_[row] * (worths_[row] - coverage_[row]);
      weights_[row] = std::max(weight, 0.0);
    }
    if (outliers(space_) > 0) cap_weights();
    set_.charge(cover_.size() + entries_.size());
  }
}

// The proximal step for z times the largest weight: the cap that cuts off z in all, with each cut
// counted in its row's steps. The sum of the cuts is convex in the cap, so Newton's method climbs
// to it, and ends when the rows above the cap stay the same.
void Covering::cap_weights() {
  cap_ = 0;
  for (double last = -1; cap_ > last;) {
    double excess = -static_cast<double>(outliers(space_));
    double slope = 0;
    for (std::size_t row = 0; row < weights_.size(); ++row) {
      const double share = weights_[row] > cap_ ? 1 / row_steps_[row] : 0;
      excess += share * weights_[row];
      slope += share;
    }
    last = cap_;
    if (excess > 0) cap_ = std::max(cap_, excess / slope);
  }
  for (double &weight : weights_) weight = std::min(weight, cap_);
}

// Each weight shrinks by the worst overload among its sites, and then takes what room is left.
double Covering::pack(double least, Packing &packing) {
  const double cap = outliers(space_) > 0 ? round_to_grain(std::min(cap_, 1.0)) : 1;
  least *= cap;
  packed_ = weights_;
  for (double &weight : packed_) weight = weight < least ? 0 : std::min(weight, cap);
  weigh_sites(packed_);
  for (Index row = 0; row < count_of(points_); ++row) {
    double &weight = packed_[row];
    if (weight == 0) continue;
    weight = round_to_grain(kSafeShare * weight / std::max(heaviest_load(row), 1.0));
  }

  weigh_sites(packed_);
  order_.resize(points_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(),
            [this](Index a, Index b) { return std::tie(packed_[b], a) < std::tie(packed_[a], b); });
  packing.witnesses.clear();
  packing.radius = balls_.radius();
  packing.cap = cap;
  double total = 0;
  for (const Index row : order_) {
    double weight = packed_[row];
    const double room = std::min(1 - heaviest_load(row), cap - weight);
    if (room > 0 && (weight > 0 || room >= least)) {
      weight += room;
      for (const Index site : balls_.sites_of(points_[row])) loads_[site] += room;
    }
    if (weight > 0) packing.witnesses.push_back({set_.points()[points_[row]].id, weight});
    total += weight;
  }
  return total - outliers(space_) * cap;
}

// Sites enter the program as they turn out overloaded, so it stays about as wide as it is tall.
// Only the competitive strategy asks for this, and it has no outliers.
void Covering::solve_exactly() {
  price();
  list_entries();
  lp::Program program;
  for (std::size_t row = 0; row < points_.size(); ++row) program.add_row(lp::at_least(1));
  lp::Terms terms;
  for (Index column = 0, entry = 0; column < count_of(cover_); ++column) {
    for (terms.clear(); entry < ends_[column]; ++entry) terms.push_back({entries_[entry], 1});
    program.add_column(1, lp::at_least(0), terms);
  }

  for (Index solved = 0; solved < program.column_count();) {
    program.solve(space_.meter, solved == 0 ? lp::Method::kDual : lp::Method::kPrimal);
    solved = program.column_count();
    for (Index row = 0; row < count_of(points_); ++row) {
      weights_[row] = std::max(program.dual(row), 0.0);
    }
    add_overloaded_sites(program);
  }
  for (Index column = 0; column < count_of(cover_); ++column) {
    cover_[column].fraction = std::max(program.value(column), 0.0);
  }
}

void Covering::add_overloaded_sites(lp::Program &program) {
  constexpr double kOverload = 1 + 1e-7;  // past the solver's tolerance
  weigh_sites(weights_);
  const Index first = count_of(cover_);
  for (Index row = 0; row < count_of(points_); ++row) {
    const Ball sites = balls_.sites_of(points_[row]);
    const double most = largest(loads_, sites);
    Index heaviest = kNone;
    for (const Index site : sites)
      heaviest = loads_[site] == most ? std::min(heaviest, site) : heaviest;
    if (most > kOverload) add_column(heaviest, 0);
  }
  list_entries();
  lp::Terms terms;
  for (Index column = first; column < count_of(cover_); ++column) {
    terms.clear();
    for (Index entry = ends_[column - 1]; entry < ends_[column]; ++entry) {
      terms.push_back({entries_[entry], 1});
    }
    program.add_column(1, lp::at_least(0), terms);
  }
}

}  // namespace dc::radius
