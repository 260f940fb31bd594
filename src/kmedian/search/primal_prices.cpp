#include "kmedian/search/primal_prices.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace dc::kmedian {

std::vector<double> primal_prices(const Trial &trial) {
  const Problem &problem = trial.problem();
  const double load = -std::max(trial.best_closing(false).gain, trial.best_closing(true).gain);
  std::vector<Index> order(problem.client_count());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&trial](Index a, Index b) {
    return std::tie(trial.client(a).first, a) < std::tie(trial.client(b).first, b);
  });

  // The clients within a radius r load their center with r * weight - cost.
  struct Cluster {
    double weight = 0;
    double cost = 0;
    double radius = kInfinity;
  };
  std::vector<Cluster> clusters(problem.site_count());
  for (const Index number : order) {
    const Trial::Client &client = trial.client(number);
    if (client.first_site == kNone || client.weight == 0) continue;
    Cluster &cluster = clusters[client.first_site];
    if (client.first >= cluster.radius) continue;
    cluster.weight += client.weight;
    cluster.cost += trial.cost_of(number);
    cluster.radius = (load + cluster.cost) / cluster.weight;
  }

  std::vector<double> prices(problem.client_count());
  for (Index number = 0; number < problem.client_count(); ++number) {
    const Trial::Client &client = trial.client(number);
    const double radius = client.first_site == kNone ? 0 : clusters[client.first_site].radius;
    prices[number] = std::max(client.first, radius);
  }
  problem.meter.charge(problem.client_count());
  return prices;
}

}  // namespace dc::kmedian
