// Solves the covering program of a working set at one radius.
//
// Method: row generation. Few points decide the program, so it is solved for those, and then points
// that its fractional cover misses become rows too. It starts from the last proof and its cover.
// Cost: a round reads the balls of the rows and of the cover, which is a few times the working set.
#pragma once

#include <vector>

#include "base/testing.hpp"
#include "kcenter/bound/covering.hpp"
#include "kcenter/bound/full_scan.hpp"

namespace dc::radius {

enum class Verdict {
  kPacked,   // a packing is worth more than the free centers
  kCovered,  // a fractional solution covers all the points, within the working set or not
  kTooClose
};

class RowGeneration {
 public:
  struct Params {
    // A point with less coverage than this is missed. Nearly covered ones add little weight.
    double well_covered = 0.8;
    // Smaller fractions of a site are not worth a neighbour query.
    double least_fraction = 0.1;
    // The rows that one round adds are this share of the radius apart, as close ones do one job.
    double spacing = 0.7;
    // Outliers use up rows, however close they are. Two each are too few: a cover may take half of
    // every row.
    std::size_t close_rows_per_outlier = 3;
    // A lighter witness is not worth its upkeep.
    double least_weight = 0.02;
    // In most streams the oldest points leave next. So weight is worth this much less on the
    // oldest, and the discount fades out over this share of the points.
    double discount = 0.6;
    double stale_share = 0.08;
    // Past so many rows the lightest are dropped. In dense data they would grow without end.
    Index least_rows = or_miniature(64, 4);
    Index rows_per_center = or_miniature(8, 2);
    Index rows_per_outlier = 4;
    int rounds_per_trim = 4;  // of the balls, which must then be measured again
    // A search gives up when the growth of the value, which fades like this in each round, will not
    // suffice. But in this share of its rounds it goes on for as long as it finds rows.
    double fade = 0.4;
    double blind_share = 0.2;
    // An exact decision calls the simplex method only if so many rounds leave its rows undecided.
    int rounds_before_simplex = 6;
    // Its time grows with the cube of the rows, and a round's with their number. So the rounds get
    // one more for each so many pairs of rows, and a call that may give up does after so many.
    double pairs_per_round = or_miniature(1e4, 16.0);
    int rounds_before_giving_up = or_miniature(24, 8);
  };

  RowGeneration(const Space &space, const Solution &solution, WorkingSet &set, FullScan &scan);

  // Follows WorkingSet::gather. Later calls build on each other until the next one.
  void begin(const std::vector<Witness> &witnesses, bool prefer_young);

  // Works for a packing that is worth more than `least`, and returns what it found to be worth. It
  // gives up after `rounds`, or once there is no hope or no budget.
  double solve(double radius, double least, int rounds, const Budget &budget);
  // Without `insist`, it gives up on a close call that only a long run of the simplex method could
  // settle.
  Verdict decide(double radius, bool insist);
  [[nodiscard]] const Packing &packing() const { return packing_; }
  // Keeps the present cover as the start of the next step's.
  void remember_cover();
  void forget_site(Id id);

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(balls_, coverage_, distances_, misses_);
  }
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct Hint {
    Name site;
    double fraction;
  };
  struct Miss {
    double coverage;
    double distance;
    Index point;
  };

  void set_radius(double radius);
  void add_row(Index point, double weight);
  [[nodiscard]] int rounds_before_simplex() const;
  bool pack_lonely_rows();
  [[nodiscard]] double cover_mass() const;
  void measure_coverage(double scale, double least_fraction);
  bool add_missed_points(double threshold);
  void block_around(Index point);
  bool include_missed_points(double scale, double threshold);

  const Space &space_;
  const Solution &solution_;
  WorkingSet &set_;
  FullScan &scan_;
  Balls balls_;
  Covering covering_;
  DurableVector<Hint> last_cover_;

  double discount_ = 0;
  Key oldest_ = 0;
  Packing packing_;
  std::vector<double> coverage_;   // by point
  std::vector<double> distances_;  // by point, to the open centers; negative until asked for
  std::vector<Miss> misses_;
  Neighbors near_;
};

}  // namespace dc::radius
