// A small linear program that stands in for the relaxation, and grows until its solution fits.
//
// For any radius r, a point's distance to its unit of mass is at least r - sum_i (r - d_i)+ x_i,
// with equality where the mass within r reaches 1. So the program has a cost variable for each
// point, such a *cut* for some radii, and mass variables for some sites, the *candidates*.
#pragma once

#include <vector>

#include "kmedian/bound/relaxation.hpp"
#include "lp/program.hpp"

namespace dc {

// A point's price is the mean radius of its cuts, by their duals.
struct Proposal : Fractional {
  std::vector<double> distances;  // by point: the least that its cuts allow
  double threshold = 0;           // a site would help if its load passed its cost by more than this
};

class RelaxationProgram {
 public:
  // `nearest` holds each point's least distance. Costs are resolved to about 1e-7 of `scale`.
  RelaxationProgram(const RelaxationInput &instance, const std::vector<double> &nearest,
                    double scale);

  [[nodiscard]] double scale() const { return scale_; }
  // A point's cost, or a site's load, that is off by less than this is as good as right.
  [[nodiscard]] double tolerance() const;
  [[nodiscard]] bool has_site(Index site) const { return is_candidate_[site]; }

  // Each returns false if there was nothing to add.
  bool add_cut(Index point, double radius);
  bool add_site(Index site);

  Proposal solve(Meter &meter, lp::Method method, double work);

 private:
  struct Cut {
    double radius;
    lp::Standing standing;
  };
  struct Client {
    lp::Standing standing = lp::Standing::kAtLower;  // of its cost variable
    std::vector<Cut> cuts;
  };
  struct Candidate {
    Index site;
    lp::Standing standing;
  };

  [[nodiscard]] lp::Program build() const;
  void keep_basis(const lp::Model &model);
  [[nodiscard]] Proposal read(const lp::Program &program) const;

  const RelaxationInput &instance_;
  const std::vector<double> &nearest_;
  double scale_;
  double unit_;  // of cost in the program, in which a point costs about 1
  std::vector<Client> clients_;
  std::vector<Candidate> candidates_;
  std::vector<bool> is_candidate_;
  lp::Standing total_standing_ = lp::Standing::kBasic;
};

}  // namespace dc
