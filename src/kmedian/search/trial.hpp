// A trial solution of a Problem, which prices a swap from the clients around the new site alone.
//
// Method. Each client knows its two nearest centers, and each center what its clients would lose if
// it closed. Opening a site changes that only for the clients that are nearer to it than to their
// second center: Whitaker's fast interchange (1983), in the sparse form of Resende and Werneck
// (2007).
// Cost. Scoring a site or making a move takes time in the clients of about three clusters.
#pragma once

#include <array>
#include <set>
#include <utility>
#include <vector>

#include "kmedian/search/problem.hpp"

namespace dc::kmedian {

// Opens a site, closes one, or both.
struct Move {
  Index opening = kNone;
  Index closing = kNone;
  double gain = -kInfinity;

  explicit operator bool() const { return opening != kNone || closing != kNone; }
  [[nodiscard]] Move inverse() const { return {closing, opening, -gain}; }
};

class Trial {
 public:
  // Beyond the penalty there is no center, and its site is kNone.
  struct Client {
    double weight;
    double first;
    double fallback;  // the second distance, held down to what could matter
    Index first_site;
    Index second_site;
  };

  // What opening a site gains, and the best center to close with it: among those that are new, and
  // among those that are settled.
  struct Score {
    double saving;  // for the clients
    double gain;    // that, less the opening cost
    std::array<Move, 2> swaps;
  };

  // Starts from the problem's centers, of which there must be one. Those that are `settled` cost
  // recourse to close, and any other site to open.
  Trial(const Problem &problem, const std::vector<Key> &settled);

  [[nodiscard]] const Problem &problem() const { return problem_; }
  [[nodiscard]] const std::vector<Index> &centers() const { return centers_; }
  [[nodiscard]] Index size() const { return count_of(centers_); }
  [[nodiscard]] bool is_open(Index site) const { return sites_[site].number != kNone; }
  [[nodiscard]] bool is_settled(Index site) const { return sites_[site].settled; }
  [[nodiscard]] const std::vector<Index> &settled() const { return settled_; }
  [[nodiscard]] Index recourse() const { return recourse_; }
  [[nodiscard]] double cost() const { return service_.value() + opening_.value(); }
  [[nodiscard]] const Client &client(Index number) const { return clients_[number]; }
  [[nodiscard]] double cost_of(Index client) const {
    return clients_[client].weight * clients_[client].first;
  }
  // A client, with a chance in proportion to its cost. The service must cost something.
  [[nodiscard]] Index draw_client(double fraction) const { return service_.draw(fraction); }
  [[nodiscard]] double service_cost() const { return service_.value(); }

  // Gains are exact but for rounding, unless a client would then pay more than the whole cost now.
  Score score(Index site);
  // The best center to close with nothing in its place, of either kind. None if all are pinned.
  [[nodiscard]] Move best_closing(bool settled) const;
  // The clients that the last score looked at, or whose two nearest centers the last move changed.
  [[nodiscard]] const Neighbors &nearby() const { return nearby_; }
  [[nodiscard]] const std::vector<Index> &touched() const { return touched_; }
  void look_around(Index site);

  // A center must remain.
  void apply(const Move &move);
  void reweigh(Index client, double weight);
  // Makes these the centers.
  void go_to(const std::vector<Index> &centers);

 private:
  struct Site {
    Index number = kNone;  // among the centers
    bool settled = false;
    bool stale = false;    // its place in the ranking
    double loss = 0;       // if it closed
    double listed = 0;     // the gain from closing it, as ranked
    double recovered = 0;  // of the loss, by the site being scored
  };

  void open(Index site);
  void close(Index site);
  void find_centers(Index client);
  void offer(Index client, Index site, double distance);
  void withdraw(Index client);
  void enlist(Index client);
  void count_loss(Index client);
  [[nodiscard]] double reach(Index client) const;
  void mark_stale(Index site);
  void find_all_losses();
  void follow_cost();
  void rank();

  const Problem &problem_;
  const double cap_;
  std::vector<Client> clients_;
  std::vector<double> seconds_;
  std::vector<Site> sites_;
  std::vector<Index> settled_;
  std::vector<Index> centers_;
  NeighborIndex center_index_;
  NeighborIndex client_index_;  // each reaches to its second center

  Total service_{Total::Kind::kSum};
  Total opening_{Total::Kind::kSum};
  Index recourse_ = 0;
  double ceiling_ = 0;  // the cost when the fallbacks were set
  std::array<std::set<std::pair<double, Index>>, 2> closings_;  // new ones, and settled ones

  std::vector<Index> stale_;
  std::vector<Index> touched_;
  std::vector<Index> neighbors_;
  Neighbors nearby_;
  Neighbors nearest_;
  Coordinates scratch_;
};

}  // namespace dc::kmedian
