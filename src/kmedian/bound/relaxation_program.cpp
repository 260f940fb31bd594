// The columns are the points' costs above their least, then the candidates' masses. The rows are
// the total mass, then the cuts, point after point.
#include "kmedian/bound/relaxation_program.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace dc {
namespace {

constexpr double kTolerance = 1e-7;  // the solver's
constexpr double kDust = 1e-12;      // a mass or a coefficient below this is rounding
constexpr Index kTotalRow = 0;

// The solver may pass the limit by its tolerance. The slightest masses give that back.
void trim(std::vector<double> &mass, double limit) {
  const auto is_slighter = [](double a, double b) { return a > 0 && (b == 0 || a < b); };
  for (double excess = std::accumulate(mass.begin(), mass.end(), -limit); excess > kDust;) {
    double &slightest = *std::min_element(mass.begin(), mass.end(), is_slighter);
    const double taken = std::min(slightest, excess);
    slightest -= taken;
    excess -= taken;
  }
}

}  // namespace

RelaxationProgram::RelaxationProgram(const RelaxationInput &instance,
                                     const std::vector<double> &nearest, double scale)
    : instance_(instance),
      nearest_(nearest),
      scale_(scale),
      unit_(std::max(scale / count_of(nearest), std::numeric_limits<double>::min())),
      clients_(nearest.size()),
      is_candidate_(instance.opening_costs.size()) {}

double RelaxationProgram::tolerance() const { return kTolerance * unit_; }

bool RelaxationProgram::add_cut(Index point, double radius) {
  std::vector<Cut> &cuts = clients_[point].cuts;
  const auto is_same = [radius](const Cut &cut) { return cut.radius == radius; };
  if (instance_.weights[point] * (radius - nearest_[point]) <= tolerance()) return false;
  if (std::any_of(cuts.begin(), cuts.end(), is_same)) return false;
  cuts.push_back({radius, lp::Standing::kBasic});
  return true;
}

bool RelaxationProgram::add_site(Index site) {
  if (has_site(site)) return false;
  candidates_.push_back({site, lp::Standing::kAtLower});
  is_candidate_[site] = true;
  return true;
}

Proposal RelaxationProgram::solve(Meter &meter, lp::Method method, double work) {
  lp::Program program = build();
  program.solve(meter, method, work);
  keep_basis(program.model());
  return read(program);
}

lp::Program RelaxationProgram::build() const {
  lp::Program program;
  for (const Client &client : clients_) {
    program.set_column_standing(program.add_column(1, lp::at_least(0)), client.standing);
  }
  lp::Terms terms;
  for (const Candidate &candidate : candidates_) {
    const double cost = instance_.opening_costs[candidate.site] / unit_;
    terms.push_back({program.add_column(cost, lp::between(0, 1)), 1});
    program.set_column_standing(terms.back().index, candidate.standing);
  }
  const Index limit = instance_.center_limit;
  program.add_row(limit == kNone ? lp::at_least(1) : lp::between(1, limit), terms);
  program.set_row_standing(kTotalRow, total_standing_);

  Row distances;
  for (Index point = 0; point < count_of(clients_); ++point) {
    if (!clients_[point].cuts.empty()) instance_.distances(point, distances);
    const auto cost_of = [&](double length) { return instance_.weights[point] * length / unit_; };
    for (const Cut &cut : clients_[point].cuts) {
      terms = {{point, 1}};
      for (Index n = 0; n < count_of(candidates_); ++n) {
        const double saving = cost_of(cut.radius - distances[candidates_[n].site]);
        if (saving > kDust) terms.push_back({count_of(clients_) + n, saving});
      }
      const Index row = program.add_row(lp::at_least(cost_of(cut.radius - nearest_[point])), terms);
      program.set_row_standing(row, cut.standing);
    }
  }
  return program;
}

void RelaxationProgram::keep_basis(const lp::Model &model) {
  auto row = model.rows.begin();
  auto column = model.columns.begin();
  total_standing_ = (row++)->standing;
  for (Client &client : clients_) {
    client.standing = (column++)->standing;
    for (Cut &cut : client.cuts) cut.standing = (row++)->standing;
  }
  for (Candidate &candidate : candidates_) candidate.standing = (column++)->standing;
}

Proposal RelaxationProgram::read(const lp::Program &program) const {
  Proposal proposal;
  proposal.mass.resize(is_candidate_.size());
  for (Index n = 0; n < count_of(candidates_); ++n) {
    const double mass = program.value(count_of(clients_) + n);
    proposal.mass[candidates_[n].site] = mass > kDust ? std::min(mass, 1.0) : 0;
  }
  trim(proposal.mass, instance_.center_limit);
  proposal.prices = nearest_;
  proposal.distances = nearest_;
  Index row = kTotalRow;
  for (Index point = 0; point < count_of(clients_); ++point) {
    for (const Cut &cut : clients_[point].cuts) {
      proposal.prices[point] += std::max(program.dual(++row), 0.0) * (cut.radius - nearest_[point]);
    }
    if (clients_[point].cuts.empty()) continue;
    proposal.distances[point] += program.value(point) * unit_ / instance_.weights[point];
  }
  proposal.threshold = -program.dual(kTotalRow) * unit_;
  return proposal;
}

}  // namespace dc
