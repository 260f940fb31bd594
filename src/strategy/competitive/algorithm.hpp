// The paper's algorithm: at each step, chase the fractional body and then round.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "strategy/competitive/rounding.hpp"
#include "strategy/strategy.hpp"

namespace dc::competitive {

// Body is RadiusBody or SumBody.
template <class Body>
class Algorithm final : public Strategy {
 public:
  Algorithm(const Space &space, Solution &solution, std::unique_ptr<Bracket> bracket)
      : space_(space),
        solution_(solution),
        parameters_(space.options),
        bracket_(std::move(bracket)),
        masses_(space),
        body_(space, parameters_, masses_),
        balls_(space, parameters_, masses_, solution) {}

  [[nodiscard]] const Masses &masses() const { return masses_; }
  [[nodiscard]] const Body &body() const { return body_; }
  [[nodiscard]] const Balls &balls() const { return balls_; }
  [[nodiscard]] double guarantee() const override { return parameters_.guarantee; }

  void begin_step(std::size_t changes) override { bracket_->begin_step(changes); }

  void point_added(Index point) override {
    if (!space_.has_declared_sites()) masses_.add(point);
    body_.point_added();
    bracket_->point_added(point);
  }

  void point_leaving(Index point) override {
    body_.point_leaving(point);
    bracket_->point_leaving(point);
  }

  void site_added(Index site) override {
    masses_.add(site);
    bracket_->site_added(site);
  }

  void site_leaving(Index site) override {
    const Key key = space_.declared[site].key;
    balls_.site_leaving(key);
    remove_site(masses_.sites().find(key));
    bracket_->site_leaving(site);
  }

  void options_changed() override {
    parameters_ = Parameters(space_.options);
    bracket_->options_changed();
  }

  StepResult settle() override {
    for (const Index site : masses_.choose_retirees(solution_)) remove_site(site);
    body_.chase(*bracket_);
    // Rounding takes sites away at most, so the bound that the chase relied on stays valid.
    const double lower = bracket_->lower();
    Rounding{space_, parameters_, solution_, balls_}(body_);
    balls_.check_outcome(space_.pays_to_open() ? masses_.price() : 0);

    StepResult result;
    result.lower_bound = std::max(lower, bracket_->lower());
    result.fractional_recourse = masses_.finish_step();
    return result;
  }

  void rebuild() override {
    parameters_ = Parameters(space_.options);
    masses_.rebuild();
    body_.rebuild();
    bracket_->rebuild();
  }

  [[nodiscard]] std::uint32_t state_version() const override { return kMethodVersion; }

  void save(Writer &out) const override {
    masses_.save(balls_.table(), out);
    body_.save(out);
    balls_.save(out);
    bracket_->save(out);
  }

  void load(Reader &in) override {
    load_fractional(in);
    bracket_->load(in);
  }

  // Version 1 differs in its bound alone, which can be found again at no recourse.
  void upgrade(std::uint32_t /*version*/, Reader &in) override {
    load_fractional(in);
    bracket_->adopt();
  }

 private:
  static constexpr std::uint32_t kMethodVersion = 2;

  void load_fractional(Reader &in) {
    masses_.load(solution_, in);
    body_.load(in);
    balls_.load(in);
  }

  void remove_site(Index site) {
    if (masses_[site] > 0) body_.mass_leaving(site);
    masses_.remove(site);
  }

  const Space &space_;
  Solution &solution_;
  Parameters parameters_;
  std::unique_ptr<Bracket> bracket_;
  Masses masses_;
  Body body_;
  Balls balls_;
};

}  // namespace dc::competitive
