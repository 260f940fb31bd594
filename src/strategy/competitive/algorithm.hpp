// The paper's algorithm.
//
// Method. At each step, chase the fractional body, and then round.
// Source. Buchbinder, Levin and Yang, "Competitively Consistent Clustering", Theorem 1.1.
// Cost. Most steps look only at the sites around the new points. One that moves mass makes rounds
// over all points, and the sites within reach of each.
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
        params_(space.options),
        bracket_(std::move(bracket)),
        masses_(space),
        body_(space, params_, masses_),
        balls_(space, params_, masses_, solution) {}

  [[nodiscard]] const Masses &masses() const { return masses_; }
  [[nodiscard]] const Body &body() const { return body_; }
  [[nodiscard]] const Balls &balls() const { return balls_; }
  [[nodiscard]] double guarantee() const override { return Params(space_.options).guarantee; }
  [[nodiscard]] Index sites_kept() const override { return masses_.size(); }

  void begin_step(std::size_t changes) override {
    first_new_ = kNone;
    masses_.expect_changes(changes);
    bracket_->begin_step(changes);
  }

  void point_added(Index point) override {
    if (!space_.has_declared_sites()) masses_.add(point);
    first_new_ = std::min(first_new_, point);
    body_.point_added();
    bracket_->point_added(point);
  }

  void point_leaving(Index point) override {
    if (first_new_ != kNone) first_new_ = std::min(first_new_, point);
    body_.point_leaving(point);
    bracket_->point_leaving(point);
  }

  void site_added(Index site) override {
    masses_.add(site);
    bracket_->site_added(site);
  }

  void site_leaving(Index site) override {
    const Key key = space_.declared[site].key;
    if (balls_.site_leaving(key)) masses_.disturb();
    const Index same = masses_.sites().find(key);
    if (masses_[same] > 0) body_.mass_leaving(same);
    masses_.remove(same);
    bracket_->site_leaving(site);
  }

  // A new k or beta is one more change of the body. Only here can its limit fail with no mass
  // added.
  void options_changed() override {
    params_ = Params(space_.options);
    const double k = space_.options.k;
    if (!space_.pays_to_open() && masses_.total() > (1 + params_.slack) * k) {
      pack(masses_.edit(), (1 + params_.half_slack()) * k);
      body_.forget();
    }
    masses_.disturb();
    bracket_->options_changed();
  }

  StepResult settle() override {
    const Index sites_before = masses_.size();
    if (masses_.retire(solution_)) body_.forget();
    masses_.index_sites();
    body_.chase(*bracket_, first_in_doubt());
    // Rounding takes sites away at most, so the bound that the chase relied on stays valid.
    const double lower = bracket_->lower();
    Rounding{space_, params_, solution_, balls_, first_in_doubt()}(body_);
    balls_.check_outcome(space_.pays_to_open() ? masses_.price() : 0);

    StepResult result;
    result.lower_bound = std::max(lower, bracket_->lower());
    result.fractional_recourse = masses_.finish_step();
    result.retired_sites = sites_before - masses_.size();
    return result;
  }

  [[nodiscard]] std::size_t bytes() const override { return bytes_of(masses_, body_, *bracket_); }

  void rebuild() override {
    params_ = Params(space_.options);
    masses_.rebuild();
    body_.rebuild();
    bracket_->rebuild();
  }

  void check() override {
    masses_.check();
    balls_.table().check();
    body_.check();
    bracket_->check();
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

  // Earlier versions differ in their bound alone, which can be found again at no recourse.
  void upgrade(std::uint32_t /*version*/, Reader &in) override {
    load_fractional(in);
    bracket_->adopt();
  }

 private:
  static constexpr std::uint32_t kMethodVersion = 3;

  void load_fractional(Reader &in) {
    masses_.load(solution_, in);
    body_.load(in);
    balls_.load(in);
  }

  [[nodiscard]] Index first_in_doubt() const { return masses_.disturbed() ? 0 : first_new_; }

  const Space &space_;
  Solution &solution_;
  Params params_;
  std::unique_ptr<Bracket> bracket_;
  Masses masses_;
  Body body_;
  Balls balls_;
  Index first_new_ = kNone;  // no point before it has come in this step
};

}  // namespace dc::competitive
