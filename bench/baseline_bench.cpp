// What a user would do instead: solve each window afresh. That is slow, so it samples the stream in
// a few bursts of consecutive updates.
#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "flags.hpp"
#include "report.hpp"
#include "scan.hpp"
#include "stopwatch.hpp"
#include "support/must.h"

namespace bench {
namespace {

constexpr const char *kUsage =
    R"(  --bursts N          4; k-center runs farthest-first traversal, and the others GLPK
  --burst-length N    100 updates
  --print-rows        prints the stream's positions instead, for baselines in other languages
)";

// The rows from `first` to before `end`.
struct Window {
  std::size_t first;
  std::size_t end;
};

struct Outcome {
  double microseconds;
  double cost;
  double recourse;
};

// Gonzalez's method. It starts from the same point while that lives, which keeps its recourse low.
class FarthestFirst {
 public:
  FarthestFirst(const stream &rows, const dc_options &options) : rows_(rows), k_(options.k) {}

  Outcome solve(Window window) {
    Scanner scanner(rows_, window.first, window.end - window.first);
    if (start_ < window.first) start_ = window.end - 1;
    std::vector<double> nearest(window.end - window.first, std::numeric_limits<double>::max());
    std::set<std::size_t> centers;

    const double began = cpu_microseconds();
    std::size_t farthest = start_ - window.first;
    for (std::size_t round = 0; round < k_; ++round) {
      centers.insert(window.first + farthest);
      farthest = scanner.lower(farthest, nearest);
    }
    const double time = cpu_microseconds() - began;

    std::vector<std::size_t> changes;
    std::set_symmetric_difference(centers.begin(), centers.end(), centers_.begin(), centers_.end(),
                                  std::back_inserter(changes));
    centers_ = centers;
    return {time, nearest[farthest], static_cast<double>(changes.size())};
  }

 private:
  const stream &rows_;
  std::size_t k_;
  std::size_t start_ = 0;
  std::set<std::size_t> centers_;
};

// The usual relaxation of k-median or facility location, solved from the last basis. A row keeps
// one slot while it lives, so an update changes only that slot's costs and bounds. Its recourse is
// fractional.
class Relaxation {
 public:
  Relaxation(const stream &rows, const dc_options &options)
      : rows_(rows), slots_(static_cast<int>(rows.recipe.window)), masses_(rows.recipe.window) {
    glp_add_cols(program_.get(), slots_ * (slots_ + 1));
    std::vector<int> sites;
    for (int slot = 0; slot < slots_; ++slot) {
      sites.push_back(mass(slot));
      glp_set_obj_coef(program_.get(), mass(slot), options.opening_cost);
      std::vector<int> shares;
      for (int site = 0; site < slots_; ++site) {
        shares.push_back(share(slot, site));
        glp_set_col_bnds(program_.get(), share(slot, site), GLP_LO, 0, 0);
        add_row({share(slot, site), mass(site)}, {1, -1}, GLP_UP, 0);
      }
      add_row(shares, std::vector<double>(shares.size(), 1), GLP_FX, 1);
    }
    if (options.objective == DC_K_MEDIAN) {
      add_row(sites, std::vector<double>(sites.size(), 1), GLP_UP, options.k);
    }
  }

  Outcome solve(Window window) {
    describe(window);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    const double began = cpu_microseconds();
    if (glp_simplex(program_.get(), &settings) != 0 || glp_get_status(program_.get()) != GLP_OPT) {
      give_up("GLPK", "found no optimum");
    }
    Outcome outcome{cpu_microseconds() - began, glp_get_obj_val(program_.get()), 0};
    for (int slot = 0; slot < slots_; ++slot) {
      const double now = glp_get_col_prim(program_.get(), mass(slot));
      outcome.recourse += std::abs(now - std::exchange(masses_[slot], now));
    }
    return outcome;
  }

 private:
  static int mass(int site) { return 1 + site; }
  [[nodiscard]] int share(int point, int site) const { return 1 + slots_ * (point + 1) + site; }
  [[nodiscard]] int slot_of(std::size_t row) const {
    return static_cast<int>(row % masses_.size());
  }

  // GLPK's arrays count from 1.
  void add_row(std::vector<int> columns, std::vector<double> values, int kind, double bound) {
    const int row = glp_add_rows(program_.get(), 1);
    const int length = static_cast<int>(columns.size());
    columns.insert(columns.begin(), 0);
    values.insert(values.begin(), 0);
    glp_set_mat_row(program_.get(), row, length, columns.data(), values.data());
    glp_set_row_bnds(program_.get(), row, kind, bound, bound);
  }

  // An empty slot is a point that costs nothing and a site that cannot open.
  void describe(Window window) {
    Scanner scanner(rows_, window.first, masses_.size());
    for (std::size_t point = 0; point < masses_.size(); ++point) {
      const bool live = window.first + point < window.end;
      const int slot = slot_of(window.first + point);
      glp_set_col_bnds(program_.get(), mass(slot), live ? GLP_LO : GLP_FX, 0, 0);
      const std::vector<double> &distances = scanner.scan(point);
      for (std::size_t site = 0; site < masses_.size(); ++site) {
        glp_set_obj_coef(program_.get(), share(slot, slot_of(window.first + site)),
                         live ? distances[site] : 0);
      }
    }
  }

  const stream &rows_;
  int slots_;
  std::vector<double> masses_;
  std::unique_ptr<glp_prob, void (*)(glp_prob *)> program_{glp_create_prob(), glp_delete_prob};
};

// A burst's first solution is its warm-up, and does not count.
template <class Solver>
Report sample(const stream &rows, const Flags &flags) {
  const std::size_t bursts = flags.count("bursts", 4);
  const std::size_t length = flags.count("burst-length", 100);
  Outcome sum{};
  for (std::size_t burst = 0; burst < bursts; ++burst) {
    Solver solver(rows, flags.options(stream_options(&rows, flags.objective())));
    const std::size_t first = rows.updates / 2 * burst / bursts;
    Window window{first, first + rows.recipe.window};
    solver.solve(window);
    for (std::size_t update = 0; update < length; ++update) {
      ++(update % 2 == 0 ? window.first : window.end);
      const Outcome outcome = solver.solve(window);
      sum = {sum.microseconds + outcome.microseconds, sum.cost + outcome.cost,
             sum.recourse + outcome.recourse};
    }
  }
  const auto updates = static_cast<double>(bursts * length);
  Report report;
  report.add("updates", updates);
  report.add("mean_us", sum.microseconds / updates);
  report.add("cost", sum.cost / updates);
  report.add("recourse", sum.recourse / updates);
  return report;
}

void print_rows(const stream &rows) {
  std::vector<double> position(rows.recipe.dimension);
  for (std::size_t row = 0; row < rows.recipe.window + rows.updates / 2; ++row) {
    stream_row(&rows, row, position.data());
    for (const double value : position) std::printf("%.17g ", value);
    std::puts("");
  }
}

}  // namespace
}  // namespace bench

int main(int count, char **arguments) {
  using namespace bench;
  const Flags flags(count, arguments, std::string(kStreamUsage) + kOptionsUsage + kUsage);
  stream rows = flags.open_stream(flags.text("stream", "letter"));
  if (flags.has("print-rows")) {
    print_rows(rows);
  } else {
    const bool radius = flags.objective() == DC_K_CENTER;
    (radius ? sample<FarthestFirst> : sample<Relaxation>)(rows, flags).print(flags.has("json"));
  }
  stream_close(&rows);
}
