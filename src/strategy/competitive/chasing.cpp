#include "strategy/competitive/chasing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/failure.hpp"
#include "base/math.hpp"

namespace dc::competitive {
namespace {

constexpr double kRootTolerance = 1e-12;
constexpr int kMostRootSteps = 400;

[[noreturn]] void fail_empty_body() {
  fail(DC_ERR_INTERNAL,
       "no fractional solution was found within the bound on the optimum (does the distance "
       "callback always give the same answer?)");
}

// The motion dx_i/dy = a_i x_i + seed, of which cover and trade are both cases.
class Flow {
 public:
  Flow(std::vector<double> &x, const std::vector<Term> &row, double seed)
      : x_(x), row_(row), seed_(seed) {}

  // Runs until a.x has grown by `gain`.
  void run(double gain) {
    const double y = time_to(gain);
    for (const Term &term : row_) {
      const double exponent = term.coefficient * y;
      const double seeded = exponent == 0 ? y : y * (math::expm1(exponent) / exponent);
      x_[term.site] = x_[term.site] * math::exp(exponent) + seed_of(term) * seeded;
    }
  }

 private:
  struct Growth {
    double value = 0;  // of a.x, since y = 0
    double slope = 0;
  };

  [[nodiscard]] double seed_of(const Term &term) const { return term.coefficient > 0 ? seed_ : 0; }
  [[nodiscard]] double speed(const Term &term) const {
    return term.coefficient * x_[term.site] + seed_of(term);
  }

  [[nodiscard]] Growth growth_at(double y) const {
    Growth growth;
    for (const Term &term : row_) {
      const double risen = math::expm1(term.coefficient * y);
      growth.value += speed(term) * risen;
      growth.slope += speed(term) * term.coefficient * (1 + risen);
    }
    return growth;
  }

  // By this time the steepest term alone has made the gain, to which every term adds. No
  // exponential overflows before then. Infinite if no coefficient is positive.
  [[nodiscard]] double latest_time(double gain) const {
    const Term *steepest = &row_.front();
    for (const Term &term : row_) {
      if (term.coefficient > steepest->coefficient) steepest = &term;
    }
    if (steepest->coefficient <= 0) return kInfinity;
    return math::log1p(gain / speed(*steepest)) / steepest->coefficient;
  }

  // Newton's method, kept inside a shrinking interval since the growth need not be convex.
  [[nodiscard]] double time_to(double gain) const {
    double early = 0;
    double late = latest_time(gain) * (1 + kRootTolerance);
    double y = 0;
    for (int step = 0; step < kMostRootSteps; ++step) {
      const Growth growth = growth_at(y);
      const double missing = gain - growth.value;
      (missing > 0 ? early : late) = y;
      if (std::abs(missing) <= kRootTolerance * gain || early >= late * (1 - 1e-15)) return y;
      y += missing / growth.slope;
      if (early < y && y < late) continue;
      y = late < kInfinity ? (early + late) / 2 : 2 * early + 1;
    }
    fail_empty_body();
  }

  std::vector<double> &x_;
  const std::vector<Term> &row_;
  double seed_;
};

// The method's c_i s_i, the same for all terms. It lets a site with no mass start to grow.
double seed_for(std::size_t terms, double slack) {
  return slack / (4 * static_cast<double>(std::max<std::size_t>(terms, 1)));
}

}  // namespace

void cover(std::vector<double> &x, const std::vector<Term> &row, double bound, double shortfall,
           double slack) {
  if (row.empty()) fail_empty_body();
  Flow(x, row, bound * seed_for(row.size(), slack)).run(shortfall);
}

void cover_ball(std::vector<double> &x, const Neighbors &ball, double mass, double slack) {
  if (ball.count == 0) fail_empty_body();
  if (mass >= 1) return;
  const double seed = seed_for(ball.count, slack);
  const double risen = (1 - mass) / (mass + seed * ball.count);  // exp(y) - 1
  for (Index n = 0; n < ball.count; ++n) x[ball.index(n)] += (x[ball.index(n)] + seed) * risen;
}

double pack(std::vector<double> &x, double bound) {
  const double factor = std::min(bound / std::accumulate(x.begin(), x.end(), 0.0), 1.0);
  for (double &mass : x) mass *= factor;
  return factor;
}

void trade(std::vector<double> &x, const std::vector<Term> &row, double shortfall, double slack) {
  if (row.empty()) fail_empty_body();
  const auto covering =
      std::count_if(row.begin(), row.end(), [](const Term &term) { return term.coefficient > 0; });
  Flow(x, row, seed_for(static_cast<std::size_t>(covering), slack)).run(shortfall);
  for (const Term &term : row) x[term.site] = std::min(x[term.site], 2.0);
}

// Each round lowers a relative entropy of about log(sites / slack) by about slack squared.
Rounds::Rounds(Index sites, double slack)
    : left_(400 * math::log(4.0 * (sites + 1) / slack) / (slack * slack)) {}

void Rounds::count() {
  if (--left_ < 0) fail_empty_body();
}

}  // namespace dc::competitive
