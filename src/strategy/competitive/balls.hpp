// The well-separated balls that both roundings keep, with one open center in each.
//
// Section 3 proves four invariants. The roundings keep (i): every point is near a center. This
// class keeps (ii): balls are far apart, and (iii): each holds enough mass. (iv), that a new ball
// holds more than enough, follows from its radius.
//
// Cost. A step that moves mass weighs every ball. A new ball is measured against the others.
#pragma once

#include <utility>

#include "strategy/competitive/masses.hpp"
#include "strategy/competitive/params.hpp"

namespace dc::competitive {

class Balls {
 public:
  Balls(const Space &space, const Params &params, const Masses &masses, Solution &solution);

  // A ball lies where its point was, has its center's key, and has its radius as its value.
  [[nodiscard]] const Table &table() const { return balls_; }
  // The farthest that any center is from the middle of its ball.
  [[nodiscard]] double largest_offset() const;
  // Distances this small may be rounding alone, and break the triangle inequality.
  [[nodiscard]] double noise() const { return noise_; }

  // Starts a rounding: drops the balls that have lost too much mass.
  void drop_light();
  // Draws a ball around an uncovered point, opens the cheapest site in it, and drops the balls that
  // are too near. Fails where the distances belie the paper's lemmas. Returns whether it dropped
  // any.
  bool draw(Index point, double radius);
  // Ends a rounding: fails unless the centers are as few, or as cheap, as disjoint balls make them.
  void check_outcome(double fractional_price) const;

  // The center at a declared site has closed, if there was one, which this returns.
  bool site_leaving(Key key);

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  void drop_near(Index point, double radius);
  // With its distance from the point.
  std::pair<Index, double> choose_site(Index point, double radius);
  void drop(Index ball);
  void remove(Index ball);

  const Space &space_;
  const Params &params_;
  const Masses &masses_;
  Solution &solution_;
  double noise_;
  Table balls_;
  DurableVector<double> offsets_;
  Index drawn_ = 0;  // in this rounding

  Places places_;
  Coordinates scratch_;
  Row row_;
  Neighbors inside_;
};

}  // namespace dc::competitive
