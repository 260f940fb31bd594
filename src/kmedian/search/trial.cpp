#include "kmedian/search/trial.hpp"

namespace dc {

Trial::Trial(const Instance &instance)
    : instance_(&instance),
      open_(instance.sites().size()),
      centers_(instance.space().metric),
      first_(instance.size(), kInfinity),
      second_(instance.size(), kInfinity),
      first_slot_(instance.size(), kNone),
      second_slot_(instance.size(), kNone) {
  const Solution &solution = instance.solution();
  for (Index center = 0; center < solution.size(); ++center)
    open(instance.site_of(solution[center]));
  add_up();
}

double Trial::score(Index site, std::vector<double> &losses) {
  const Index clients = instance_->size();
  instance_->clients().row(as_site(instance_->sites().read(site, scratch_)), row_);
  const Served service{instance_->weights().data(), first_.data(), second_.data(), clients};
  const double saving = kernels_->saving(service, row_.data());
  losses.assign(size(), 0);
  for (Index client = 0; client < clients; ++client) losses[first_slot_[client]] += row_[client];
  return saving;
}

bool Trial::may_replace(Index site, Index slot) const {
  for (Index other = 0; other < size(); ++other) {
    if (other != slot && centers_.coincides(other, instance_->sites(), site)) return false;
  }
  return true;
}

void Trial::score_closings(std::vector<double> &losses) const {
  losses.assign(size(), size() > 1 ? 0 : kInfinity);
  for (Index client = 0; size() > 1 && client < instance_->size(); ++client) {
    losses[first_slot_[client]] +=
        instance_->weights()[client] * (second_[client] - first_[client]);
  }
}

void Trial::apply(const Move &move) {
  if (move.site != kNone) open(move.site);
  if (move.slot != kNone) close(move.slot);
  add_up();
}

void Trial::open(Index site) {
  const Index slot = size();
  sites_.push_back(site);
  open_[site] = true;
  centers_.push(instance_->sites(), site);
  instance_->clients().row(as_site(instance_->sites().read(site, scratch_)), row_);
  for (Index client = 0; client < instance_->size(); ++client) offer(client, slot, row_[client]);
}

// The last center takes the slot.
void Trial::close(Index slot) {
  open_[sites_[slot]] = false;
  swap_remove(sites_, slot);
  centers_.swap_remove(slot);
  for (Index client = 0; client < instance_->size(); ++client) {
    if (first_slot_[client] != slot && second_slot_[client] != slot) {
      if (first_slot_[client] == size()) first_slot_[client] = slot;
      if (second_slot_[client] == size()) second_slot_[client] = slot;
      continue;
    }
    first_[client] = second_[client] = kInfinity;
    first_slot_[client] = second_slot_[client] = kNone;
    centers_.row(as_point(instance_->clients().read(client, scratch_)), row_);
    for (Index other = 0; other < size(); ++other) offer(client, other, row_[other]);
  }
}

void Trial::offer(Index client, Index slot, double distance) {
  if (distance >= second_[client]) return;
  if (distance < first_[client]) {
    std::swap(distance, first_[client]);
    std::swap(slot, first_slot_[client]);
  }
  second_[client] = distance;
  second_slot_[client] = slot;
}

void Trial::add_up() {
  cost_ = 0;
  for (const Index site : sites_) cost_ += instance_->opening_cost(site);
  for (Index client = 0; client < instance_->size(); ++client) cost_ += cost_of(client);
}

}  // namespace dc
