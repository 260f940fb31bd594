#include "offline/plan.hpp"

#include <algorithm>

namespace dc::offline {
namespace {

bool same(const lp::Terms &a, const lp::Terms &b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](lp::Term x, lp::Term y) {
    return x.index == y.index && x.coefficient == y.coefficient;
  });
}

template <class Item>
void erase_idle(std::vector<Item> &items, Index solves) {
  const auto is_idle = [solves](const Item &item) { return item.state.idle >= solves; };
  items.erase(std::remove_if(items.begin(), items.end(), is_idle), items.end());
}

}  // namespace

bool Plan::add(Cut cut) {
  Stage &stage = stages_[cut.step];
  stage.idle = 0;
  for (Row &row : stage.rows) {
    const Cut &old = row.cut;
    if (old.lower == cut.lower && same(old.shares, cut.shares) && same(old.sites, cut.sites)) {
      row.state.idle = 0;
      return false;
    }
  }
  if (!cut.sites.empty() && cut.sites.back().index >= columns_.size()) {
    columns_.resize(cut.sites.back().index + 1);
  }
  stage.shares.resize(optima_[cut.step].cluster_count);
  stage.rows.push_back({std::move(cut), {lp::Standing::kBasic}});
  return true;
}

bool Plan::add(Stay stay) {
  for (const Column &column : columns_[stay.site]) {
    if (column.stay.first == stay.first && column.stay.last == stay.last) return false;
  }
  columns_[stay.site].push_back({stay, {}});
  return true;
}

lp::Outcome Plan::solve(Meter &meter, lp::Method method, double work) {
  lp::Program program;
  for (std::vector<Column> &columns : columns_) {
    for (Column &column : columns) {
      column.state.place =
          program.add_column(column.stay.movement(count_of(stages_)), lp::at_least(0));
      program.set_column_standing(column.state.place, column.state.standing);
    }
  }
  for (Step step = 0; step < count_of(stages_); ++step) write_stage(step, program);
  const lp::Outcome outcome = program.solve(meter, method, work);
  for (std::vector<Column> &columns : columns_) {
    for (Column &column : columns) column.state.read_column(program.model());
  }
  for (Stage &stage : stages_) stage.read(program.model());
  return outcome;
}

// The *escape* meets all of a step's cuts, so the program is feasible whatever stays it lacks. It
// costs more than opening and closing the step's optimal solution, so in the end it is not used.
void Plan::write_stage(Step step, lp::Program &program) {
  Stage &stage = stages_[step];
  if (stage.rows.empty()) return;
  const auto add_column = [&program](State &state, double cost, lp::Range range) {
    state.place = program.add_column(cost, range);
    program.set_column_standing(state.place, state.standing);
  };
  add_column(stage.escape, 2 * optima_[step].mass + 1, lp::at_least(0));
  for (State &share : stage.shares) add_column(share, 0, lp::at_least(0));

  lp::Terms terms;
  for (Row &row : stage.rows) {
    terms = {{stage.escape.place, row.cut.lower}};
    for (const lp::Term &share : row.cut.shares) {
      terms.push_back({stage.shares[share.index].place, share.coefficient});
    }
    for (const lp::Term &site : row.cut.sites) {
      for (const Column &column : columns_[site.index]) {
        if (column.stay.covers(step)) terms.push_back({column.state.place, site.coefficient});
      }
    }
    row.state.place = program.add_row(lp::at_least(row.cut.lower), terms);
    program.set_row_standing(row.state.place, row.state.standing);
  }
}

void Plan::State::read_column(const lp::Model &model) {
  standing = model.columns[place].standing;
  amount = std::max(model.columns[place].value, 0.0);
  idle = is_basic() ? 0 : idle + 1;
}

void Plan::State::read_row(const lp::Model &model) {
  standing = model.rows[place].standing;
  amount = std::max(model.rows[place].dual, 0.0);
  idle = is_basic() ? idle + 1 : 0;
}

// If a stage's own variables fill its rows' part of the basis, it constrains no stay, and the basis
// survives its removal.
void Plan::Stage::read(const lp::Model &model) {
  if (rows.empty()) return;
  escape.read_column(model);
  std::size_t basic = 0;
  for (State &share : shares) {
    share.read_column(model);
    basic += share.is_basic() ? 1 : 0;
  }
  for (Row &row : rows) {
    row.state.read_row(model);
    basic += row.state.is_basic() ? 1 : 0;
  }
  idle = basic == rows.size() ? idle + 1 : 0;
}

void Plan::forget_idle(Index solves) {
  for (std::vector<Column> &columns : columns_) erase_idle(columns, solves);
  for (Stage &stage : stages_) {
    if (stage.idle >= solves) stage = {};
    erase_idle(stage.rows, solves);
  }
}

std::vector<Plan::Holding> Plan::holdings() const {
  std::vector<Holding> holdings;
  for (const std::vector<Column> &columns : columns_) {
    for (const Column &column : columns) {
      if (column.state.amount > 0) holdings.push_back({column.stay, column.state.amount});
    }
  }
  return holdings;
}

// Weak duality, so it holds for any duals at all, even those of a solve that was cut short.
Plan::Appraisal Plan::appraise() const {
  Appraisal appraisal;
  appraisal.gains.resize(columns_.size());
  for (const Stage &stage : stages_) {
    std::vector<double> share_gains(stage.shares.size());
    for (const Row &row : stage.rows) {
      const double dual = row.state.amount;
      if (dual == 0) continue;
      appraisal.worth += dual * row.cut.lower;
      for (const lp::Term &share : row.cut.shares) {
        share_gains[share.index] += dual * share.coefficient;
      }
      for (const lp::Term &site : row.cut.sites) {
        std::vector<Gain> &gains = appraisal.gains[site.index];
        if (gains.empty() || gains.back().step != row.cut.step) gains.push_back({row.cut.step, 0});
        gains.back().amount += dual * site.coefficient;
      }
    }
    for (const double gain : share_gains) appraisal.worth -= std::max(gain, 0.0);
  }
  return appraisal;
}

}  // namespace dc::offline
