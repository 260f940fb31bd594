// The least movement by the stays found so far, within the cuts found so far: a linear program
// with a column for each stay and a row for each cut.
#pragma once

#include <vector>

#include "offline/body.hpp"
#include "offline/stays.hpp"

namespace dc::offline {

class Plan {
 public:
  struct Holding {
    Stay stay;
    double mass;
  };

  // What the duals say: no solution moves less than `worth` over the highest yield of any stay.
  struct Appraisal {
    double worth = 0;
    std::vector<std::vector<Gain>> gains;  // by site
  };

  // Plans for as many steps as there are optima.
  explicit Plan(const std::vector<Optimum> &optima) : optima_(optima), stages_(optima.size()) {}

  // Each returns false if the plan has it already.
  bool add(Cut cut);
  bool add(Stay stay);

  lp::Outcome solve(Meter &meter, lp::Method method, double work);
  // Forgets the cuts and stays that have played no part in this many solves.
  void forget_idle(Index solves);

  [[nodiscard]] std::vector<Holding> holdings() const;
  [[nodiscard]] Appraisal appraise() const;

 private:
  // What the last solve left of a row or a column.
  struct State {
    [[nodiscard]] bool is_basic() const { return standing == lp::Standing::kBasic; }
    void read_column(const lp::Model &model);
    void read_row(const lp::Model &model);

    lp::Standing standing = lp::Standing::kAtLower;
    double amount = 0;  // a row's dual, or a column's value
    Index idle = 0;     // solves in a row with no part in the solution
    Index place = 0;    // in the program
  };
  struct Row {
    Cut cut;
    State state;
  };
  struct Column {
    Stay stay;
    State state;
  };
  // One step's part of the program.
  struct Stage {
    void read(const lp::Model &model);

    std::vector<Row> rows;
    std::vector<State> shares;  // none before the step's first cut
    State escape;
    Index idle = 0;
  };

  void write_stage(Step step, lp::Program &program);

  const std::vector<Optimum> &optima_;
  std::vector<Stage> stages_;                 // by step
  std::vector<std::vector<Column>> columns_;  // by site
};

}  // namespace dc::offline
