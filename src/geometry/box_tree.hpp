// A dynamic bounding-volume hierarchy: eight children to a node, and up to 32 members to a leaf.
//
// Method. It is built as a k-d tree, by median splits of the widest axis (Friedman, Bentley and
// Finkel, 1977). Updates only widen boxes, and a subtree is built again once it has seen twice as
// many changes as it had members: partial rebuilding (Overmars, 1983).
// Cost. O(log^2 n) amortised for an update, and about 2 (width + 2) doubles for each member.
//
// Neither nanoflann nor Boost.Geometry's R-tree fits. They keep no reach for each member, which the
// queries for prices need, and do not measure with our kernels, to whose last bit caches are tied.
#pragma once

#include <utility>
#include <vector>

#include "geometry/cloud.hpp"

namespace dc {

// If a change throws, only assign may follow.
class BoxTree {
 public:
  // If `bounded`, no change builds a large part again. Its owner should then assign it anew after
  // the lifetime's number of changes.
  BoxTree(std::size_t width, bool bounded);
  [[nodiscard]] static std::uint64_t lifetime(std::uint64_t members);

  [[nodiscard]] Index size() const { return count_of(slots_); }
  [[nodiscard]] TreeView view() const;
  [[nodiscard]] double at(Index member, std::size_t axis) const {
    return blocks_[offset(slots_[member]) + axis * kBlock];
  }

  // Reaches are lengths, and reach_of(member) gives one. The meter may be null.
  template <class ReachOf>
  void assign(const Cloud &members, ReachOf reach_of, Meter *meter) {
    meter_ = meter;
    start_loose(members.size());
    slots_.clear();
    slots_.reserve(members.size());
    for (Index member = 0; member < members.size(); ++member) {
      for (std::size_t c = 0; c < width_; ++c) loose_.push_back(members.at(member, c));
      loose_.push_back(reach_of(member));
      loose_members_.push_back(member);
      order_.emplace_back();
      slots_.push_back(kNone);
      if (meter != nullptr) meter->tick(member, Meter::kWorkOfFilling);
    }
    build_root();
  }
  void push(const double *coordinates, double reach);
  void swap_remove(Index member);
  void set_reach(Index member, double length);

  void reserve(Index members);
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(slots_, nodes_, bounds_, children_, leaf_links_, blocks_, reaches_, members_,
                    loose_, order_);
  }

 private:
  // A place in a node: its number times kFanOut, plus the child's lane. kNone above the root.
  using Link = Index;
  using Values = std::vector<double, CacheAligned<double>>;

  struct Node {
    Link link;
    Index credit;  // the changes left before it is built again
    Index members;
  };

  [[nodiscard]] std::size_t offset(Index slot) const {
    return slot / kBlock * kBlock * width_ + slot % kBlock;
  }
  double &bound(Link link, std::size_t row) {
    return bounds_[link / kFanOut * bounds_of_node(width_) + row * kFanOut + link % kFanOut];
  }
  double &reach(Link link) { return bound(link, 2 * width_); }

  Link nearest_child(Index node, const double *coordinates);
  void write(Index slot, Index member, const double *coordinates, double reach);
  void vacate(Index slot);
  void widen(Link link, const double *coordinates, double length);
  void fit(Link link);
  void note_change(Link link, int members);
  void tick(std::size_t n) {
    if (meter_ != nullptr) meter_->tick(n);
  }

  void start_loose(Index count);
  void rebuild(Link link);
  void dissolve(Index child);
  void build_root();
  Index build(Link link, Index begin, Index end);
  Index build_node(Link link, Index begin, Index end);
  void divide(Link first, Index parts, Index begin, Index end);
  [[nodiscard]] std::size_t widest_axis(Index begin, Index end) const;
  Index new_leaf(Link link);
  Index new_node(Link link);

  std::size_t width_;
  bool bounded_;
  Meter *meter_ = nullptr;    // null but in assign: the other builds depend on history
  std::vector<Index> slots_;  // by member

  std::vector<Node> nodes_;
  Values bounds_;
  std::vector<Index> children_;
  std::vector<Index> free_nodes_;

  std::vector<Link> leaf_links_;
  std::vector<std::uint8_t> leaf_sizes_;
  Values blocks_;
  Values reaches_;
  std::vector<Index> members_;
  std::vector<Index> free_leaves_;

  // Members on their way into a subtree: coordinates and reach, name, and their order on an axis.
  std::vector<double> loose_;
  std::vector<Index> loose_members_;
  std::vector<std::pair<double, Index>> order_;
};

}  // namespace dc
