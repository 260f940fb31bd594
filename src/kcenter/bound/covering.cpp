#include "kcenter/bound/covering.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace dc::radius {
namespace {

// A call to improve chooses the sites in play so many times, with some steps after each choice.
constexpr int kChoicesOfSites = 3;
constexpr int kStepsPerChoice = 8;
// A closed site stays in play while its load is this close to the limit.
constexpr double kLoadInPlay = 0.8;
// Of the steps for sites against those for rows.
constexpr double kBalance = 0.7;

}  // namespace

void Covering::forget_cover() {
  cover_.clear();
  columns_.clear();
}

void Covering::suggest_weight(Index row, double weight) {
  weights_.resize(incidence_.rows());
  weights_[row] = weight;
}

void Covering::suggest_fraction(Index site, double fraction) {
  columns_.resize(pool_.sites.size(), kNone);
  if (columns_[site] != kNone) return;
  columns_[site] = count_of(cover_);
  cover_.push_back({site, fraction});
}

void Covering::improve(double discount) {
  fit();
  demands_.clear();
  for (Index row = 0; row < incidence_.rows(); ++row) {
    demands_.push_back(1 - discount * pool_.staleness(incidence_.point(row)));
  }
  for (int choice = 0; choice < kChoicesOfSites; ++choice) {
    choose_sites();
    list_entries();
    iterate();
  }
  measure_cover();
}

// Sites enter the program as they turn out overloaded, so it stays about as wide as it is tall.
void Covering::solve_exactly() {
  fit();
  choose_sites();
  list_entries();
  lp::Program program;
  for (std::size_t n = 0; n < cover_.size(); ++n) program.add_column(1, lp::at_least(0));
  lp::Terms terms;
  for (Index row = 0, entry = 0; row < incidence_.rows(); ++row) {
    for (terms.clear(); entry < row_ends_[row]; ++entry) terms.push_back({entries_[entry], 1});
    program.add_row(lp::at_least(1), terms);
  }

  for (Index solved = 0; solved < program.column_count();) {
    program.solve(space_.meter, solved == 0 ? lp::Method::kDual : lp::Method::kPrimal);
    solved = program.column_count();
    for (Index row = 0; row < incidence_.rows(); ++row) {
      weights_[row] = std::max(program.dual(row), 0.0);
    }
    add_overloaded_sites(program);
  }

  for (Index column = 0; column < count_of(cover_); ++column) {
    cover_[column].fraction = std::max(program.value(column), 0.0);
  }
  list_entries();
  measure_cover();
}

void Covering::add_overloaded_sites(lp::Program &program) {
  constexpr double kOverload = 1 + 1e-7;
  weigh_sites(weights_);
  lp::Terms terms;
  for (Index row = 0; row < incidence_.rows(); ++row) {
    const Index site = heaviest_site(row);
    if (loads_[site] <= kOverload || columns_[site] != kNone) continue;
    terms.clear();
    for (Index other = 0; other < incidence_.rows(); ++other) {
      if (incidence_.covers(site, other)) terms.push_back({other, 1});
    }
    columns_[site] = program.add_column(1, lp::at_least(0), terms);
    cover_.push_back({site, 0});
  }
}

double Covering::rough_weight() const {
  return std::accumulate(weights_.begin(), weights_.end(), 0.0);
}

void Covering::fit() {
  weights_.resize(incidence_.rows());
  columns_.resize(pool_.sites.size(), kNone);
}

void Covering::weigh_sites(const std::vector<double> &weights) {
  loads_.assign(pool_.sites.size(), 0);
  std::size_t links = 0;
  for (Index row = 0; row < incidence_.rows(); ++row) {
    links += incidence_.sites(row).count;
    const double weight = weights[row];
    if (weight == 0) continue;
    for (const Index site : incidence_.sites(row)) loads_[site] += weight;
  }
  space_.meter.charge(2 * links);  // each weighing is followed by a look at the loads
}

// Four at a time, so that no maximum waits for the last.
double Covering::heaviest_load(Index row) const {
  const Slice<Index> sites = incidence_.sites(row);
  const Index *site = sites.begin();
  double most = 0;
  for (; sites.end() - site >= 4; site += 4) {
    most = std::max(most, std::max(std::max(loads_[site[0]], loads_[site[1]]),
                                   std::max(loads_[site[2]], loads_[site[3]])));
  }
  for (; site != sites.end(); ++site) most = std::max(most, loads_[*site]);
  return most;
}

// Ties go to the first, so sites that cover the same rows never come into play together.
Index Covering::heaviest_site(Index row) const {
  const double most = heaviest_load(row);
  const Slice<Index> sites = incidence_.sites(row);
  return *std::find_if(sites.begin(), sites.end(),
                       [&](Index site) { return loads_[site] == most; });
}

void Covering::choose_sites() {
  weigh_sites(weights_);
  Index kept = 0;
  for (const Share share : cover_) {
    const bool in_play = share.fraction > 0 || loads_[share.site] >= kLoadInPlay;
    columns_[share.site] = in_play ? kept : kNone;
    if (in_play) cover_[kept++] = share;
  }
  cover_.resize(kept);
  for (Index row = 0; row < incidence_.rows(); ++row) {
    const Index site = heaviest_site(row);
    if (columns_[site] != kNone) continue;
    columns_[site] = count_of(cover_);
    cover_.push_back({site, 0});
  }
}

void Covering::list_entries() {
  row_ends_.clear();
  std::size_t count = 0;
  for (Index row = 0; row < incidence_.rows(); ++row) {
    const Slice<Index> sites = incidence_.sites(row);
    if (entries_.size() < count + sites.count) entries_.resize(count + sites.count);
    for (const Index site : sites) {
      const Index column = columns_[site];
      entries_[count] = column;
      count += column != kNone ? 1 : 0;
    }
    row_ends_.push_back(static_cast<Index>(count));
  }
}

// The step of a row or a column is the inverse of its number of entries (Pock and Chambolle, 2011).
void Covering::iterate() {
  steps_.assign(cover_.size(), 0);
  column_loads_.assign(cover_.size(), 0);
  ahead_.resize(cover_.size());
  for (Index row = 0, entry = 0; row < incidence_.rows(); ++row) {
    for (; entry < row_ends_[row]; ++entry) {
      steps_[entries_[entry]] += 1;
      column_loads_[entries_[entry]] += weights_[row];
    }
  }
  for (double &step : steps_) step = kBalance / std::max(step, 1.0);

  for (int step = 0; step < kStepsPerChoice; ++step) {
    for (std::size_t column = 0; column < cover_.size(); ++column) {
      const double before = cover_[column].fraction;
      const double after = std::max(before + steps_[column] * (column_loads_[column] - 1), 0.0);
      cover_[column].fraction = after;
      ahead_[column] = 2 * after - before;
      column_loads_[column] = 0;
    }
    Index begin = 0;
    for (Index row = 0; row < incidence_.rows(); ++row) {
      const Slice<Index> columns{&entries_[begin], row_ends_[row] - begin};
      begin = row_ends_[row];
      double coverage = 0;
      for (const Index column : columns) coverage += ahead_[column];
      const double weight =
          std::max(weights_[row] + (demands_[row] - coverage) / (kBalance * columns.count), 0.0);
      weights_[row] = weight;
      for (const Index column : columns) column_loads_[column] += weight;
    }
  }
  space_.meter.charge(kStepsPerChoice *
                      (cover_.size() + (row_ends_.empty() ? 0 : row_ends_.back())));
}

// Each weight shrinks by the worst overload among its sites, and then takes what room is left.
double Covering::pack(double least, std::vector<double> &packing) {
  packing = weights_;
  for (double &weight : packing) weight = weight < least ? 0 : weight;
  weigh_sites(packing);
  for (Index row = 0; row < incidence_.rows(); ++row) {
    double &weight = packing[row];
    if (weight > 0)
      weight = round_to_grain(kSafeShare * weight / std::max(heaviest_load(row), 1.0));
  }

  weigh_sites(packing);
  order_.resize(incidence_.rows());
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [&packing](Index a, Index b) {
    return std::tie(packing[b], a) < std::tie(packing[a], b);
  });
  double total = 0;
  for (const Index row : order_) {
    const double room = 1 - heaviest_load(row);
    if (room > 0 && (packing[row] > 0 || room >= least)) {
      packing[row] += room;
      for (const Index site : incidence_.sites(row)) loads_[site] += room;
    }
    total += packing[row];
  }
  return total;
}

void Covering::measure_cover() {
  cover_mass_ = 0;
  for (const Share &share : cover_) cover_mass_ += share.fraction;
  least_coverage_ = kInfinity;
  for (Index row = 0, entry = 0; row < incidence_.rows(); ++row) {
    double coverage = 0;
    for (; entry < row_ends_[row]; ++entry) coverage += cover_[entries_[entry]].fraction;
    least_coverage_ = std::min(least_coverage_, coverage);
  }
}

}  // namespace dc::radius
