// What a move would have gained, had it been made some time ago: for many horizons at once.
//
// Method. The clients are the live points and the remembered ones. Time is cut into bands, the
// first of which is the present step, and each later one about as long as all before it. A client
// has a weight in each band that it was live in, mostly one or two. A swap is then priced as in
// Trial, with a sum for each band.
// Cost. A query for each client to set up. Scoring a site takes time in the clients of about three
// clusters.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kmedian/past/past_demand.hpp"
#include "kmedian/search/trial.hpp"

namespace dc::kmedian {

class Retrospect {
 public:
  static constexpr Index kMostBands = 20;
  // An amount for each band, or for each horizon: the time from now to a band's far end.
  using Profile = std::array<double, kMostBands>;

  struct Option {
    Move move;
    int recourse;
    Profile gains;  // by horizon: the mean gain for each unit of time
  };

  // The clients of one center, by horizon.
  struct Cluster {
    Profile weights{};
    Profile costs{};
  };

  // The second horizon is `shortest`, unless the step is as long. There must be a center and a
  // point, and the step must have a duration. The `settled` centers, in the order of their keys,
  // are those that were open before the step moved any. They may open again if they have closed.
  Retrospect(const Space &space, const Solution &solution, const PastDemand &past, double shortest,
             const std::vector<Center> &settled);

  [[nodiscard]] const dc_options &options() const { return space_.options; }
  [[nodiscard]] Index bands() const { return bands_; }
  [[nodiscard]] const Profile &horizons() const { return horizons_; }
  // By horizon: the mean gain that the sample's own error could show for a move.
  [[nodiscard]] const Profile &noise() const { return noise_; }
  [[nodiscard]] const Trial &trial() const { return *trial_; }
  [[nodiscard]] bool is_settled(Index site) const { return is_settled_[site]; }
  [[nodiscard]] Cluster cluster_of(Index center) const;
  // By center: its site.
  [[nodiscard]] const std::vector<Index> &settled_sites() const { return settled_sites_; }

  // The moves that open this site and may be best for some horizon. The list lasts until the next.
  const std::vector<Option> &openings(Index site);
  // The same for the moves that only close one.
  const std::vector<Option> &closings();
  void apply(const Move &move);
  // Gives the solution the centers that the moves have led to.
  void carry_out(Solution &solution) const;

  // A site where the clients are dear.
  Index draw_site(Random &random);
  // Sites around this one, from the edge of its cluster to next door.
  std::vector<Index> sites_around(Index site, Random &random);

 private:
  struct Client {
    Index weights;  // where those for its bands begin
    Index first_band;
    Index end_band;
    Index center = kNone;  // its account
    double first = 0;
    double fallback = 0;
  };
  // Of a site that is open, or has been. By band.
  struct Account {
    Index site;
    Cluster cluster{};
    Profile loss{};
    Profile recovered{};
    bool listed = false;
  };

  void choose_horizons(const PastDemand &past, double shortest);
  std::vector<Index> add_live_points(const Solution &solution, const PastDemand &past);
  void add_settled_sites();
  void add_stays(const PastDemand &past);
  void add_client(double weight, double youngest, double oldest);
  void add(const Client &client, double amount, Profile &sums) const;
  [[nodiscard]] Profile by_horizon(const Profile &by_band) const;
  void open_account(Index site);
  void book(const Client &client, double sign);
  void follow_trial(Index client);
  void find_spare_centers();
  void offer(const Move &move, const Profile &saving);
  const NeighborIndex &site_index();
  Index home_of(Index client);
  void add_sites_near(Index client, double radius, Random &random, std::vector<Index> &sites);

  const Space &space_;
  const std::vector<Center> &settled_;
  Index bands_ = 0;
  Profile horizons_{};
  Profile noise_{};

  Problem problem_;
  std::vector<Index> settled_sites_;
  std::vector<bool> is_settled_;  // by site
  std::optional<Trial> trial_;
  std::vector<Client> clients_;
  std::vector<double> weights_;  // a client's part in the mean demand up to the band's far end
  std::vector<Account> accounts_;
  std::vector<Index> account_of_;  // by site
  std::vector<Index> spare_;       // the accounts that are missed least, at some horizon
  std::optional<NeighborIndex> site_index_;

  std::vector<Index> listed_;
  std::vector<Option> options_;
  Coordinates scratch_;
  Neighbors nearest_;
};

}  // namespace dc::kmedian
