// Brings the caches of the prices back after a cancelled step, in a few times the time that the
// step took.
//
// Method. The step's log names the members that it changed. Their loads are taken off as they
// stood, and put on as they stand again.
#include <algorithm>
#include <functional>

#include "kmedian/bound/prices.hpp"

namespace dc::kmedian {

void Prices::note_changes() {
  std::vector<Index> members;
  // A step that has deferred from its start has touched no slot.
  const bool listed = deferred_ || (instance_.list_edits(members) && prices_.list_edits(members));
  if (beyond_patching_ || !listed) return;
  std::sort(members.begin(), members.end(), std::greater<>());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  std::vector<Change> changes;
  for (const Index member : members) {
    const bool is_held = member < instance_.size();
    changes.push_back(
        {member, is_held ? Payer{instance_.weights()[member], prices_[member]} : Payer{}});
  }
  cancelled_ = std::move(changes);
}

void Prices::patch(const std::vector<Change> &changes) {
  for (const auto &[member, payer] : changes) shift(member, payer, {});
  while (slots_.clients().size() > instance_.size()) drop_member(slots_.clients().size() - 1);
  const Index held = slots_.clients().size();
  while (slots_.clients().size() < instance_.size()) hold_member(slots_.clients().size());
  // The last takes the number of one that is dropped.
  for (const Change &change : changes) {
    if (change.member >= held) continue;
    hold_member(change.member);
    drop_member(change.member);
  }

  const auto restored = std::find_if(changes.begin(), changes.end(), [this](const Change &change) {
    return change.member < instance_.size();
  });
  for (auto change = restored; change != changes.end(); ++change) {
    const Index member = change->member;
    slots_.set_price(member, prices_[member]);
    shift(member, {}, {instance_.weights()[member], prices_[member]});
  }
  for (auto change = restored; instance_.members_are_sites() && change != changes.end(); ++change) {
    const Index slot = slots_.slot_of(change->member);
    if (slot == kNone) continue;
    slots_.find_clients(change->member, 0, near_);
    surpluses_[slot] = surplus_for(slot, near_);
  }
  excess_ = kInfinity;
}

// From where the slots have the client, which may not be where the instance has it.
void Prices::shift(Index client, Payer from, Payer to) {
  if (from.price == 0 && to.price == 0) return;
  slots_.find_offers(slots_.clients().read(client, scratch_), std::max(from.price, to.price),
                     near_);
  total_ += grain_.round(to.weight * to.price) - grain_.round(from.weight * from.price);
  shift_loads(from, to, kInfinity);
}

// Appends it to the slots, with no load.
void Prices::hold_member(Index member) {
  slots_.client_added(member);
  if (!instance_.members_are_sites()) return;
  slots_.site_added(member);
  surpluses_.resize(slots_.size());
}

}  // namespace dc::kmedian
