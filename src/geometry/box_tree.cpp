#include "geometry/box_tree.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/testing.hpp"

namespace dc {
namespace {

struct TreeParams {
  // A new leaf keeps a quarter of its slots free, so that steady churn seldom overflows it.
  static constexpr Index kLeafFill = 24;
  // Changes for each member before a subtree is built again. Rebuilding then takes about as long as
  // the changes themselves.
  static constexpr Index kLifetime = 2;
  // So many members show the widest axis well enough.
  static constexpr Index kAxisSample = 32;
  // The work space of a larger build is given back.
  static constexpr std::size_t kLooseKept = or_miniature(8192, 24);
  // What building a leaf costs, in distances, with the small splits above it.
  static constexpr std::uint64_t kWorkOfLeaf = 128;
  // A bounded tree builds at most so many members again at once, which takes about a millisecond.
  static constexpr Index kLargestPart = or_miniature(8192, 24);
};

// Doubling would leave a large tree with too much spare room.
template <class Vector>
void extend(Vector &items, std::size_t extra, typename Vector::value_type fill) {
  const std::size_t needed = items.size() + extra;
  if (needed > items.capacity()) items.reserve(needed + needed / 4);
  items.resize(needed, fill);
}

}  // namespace

BoxTree::BoxTree(std::size_t width, bool bounded) : width_(width), bounded_(bounded) {
  build_root();
}

std::uint64_t BoxTree::lifetime(std::uint64_t members) {
  return members > TreeParams::kLargestPart ? TreeParams::kLifetime * members : UINT64_MAX;
}

// Churn leaves the leaves about half full.
void BoxTree::reserve(Index members) {
  const std::size_t leaves = 2 * std::size_t{members} / kLeafSlots + 1;
  slots_.reserve(members);
  blocks_.reserve(leaves * kLeafSlots * width_);
  reaches_.reserve(leaves * kLeafSlots);
  members_.reserve(leaves * kLeafSlots);
  bounds_.reserve(leaves / 3 * bounds_of_node(width_));
}

TreeView BoxTree::view() const {
  return {bounds_.data(), children_.data(), leaf_sizes_.data(),
          blocks_.data(), reaches_.data(),  members_.data()};
}

void BoxTree::push(const double *coordinates, double reach) {
  Link link = nearest_child(0, coordinates);
  while (children_[link] < kLeafBit) link = nearest_child(children_[link], coordinates);
  const Index leaf = children_[link] - kLeafBit;
  if (leaf_sizes_[leaf] == kLeafSlots) {
    rebuild(link);
    return push(coordinates, reach);
  }
  extend(slots_, 1, kNone);
  write(leaf * kLeafSlots + leaf_sizes_[leaf]++, size() - 1, coordinates, reach);
  for (Link up = link; up != kNone; up = nodes_[up / kFanOut].link) widen(up, coordinates, reach);
  note_change(link, 1);
}

void BoxTree::swap_remove(Index member) {
  const Index slot = slots_[member];
  const Index leaf = slot / kLeafSlots;
  set_reach(member, 0);
  const Index last = leaf * kLeafSlots + --leaf_sizes_[leaf];
  for (std::size_t c = 0; c < width_; ++c) {
    blocks_[offset(slot) + c * kBlock] = blocks_[offset(last) + c * kBlock];
  }
  reaches_[slot] = reaches_[last];
  members_[slot] = members_[last];
  slots_[members_[slot]] = slot;
  vacate(last);
  if (member + 1 < size()) members_[slots_.back()] = member;
  dc::swap_remove(slots_, member);
  note_change(leaf_links_[leaf], -1);
}

void BoxTree::set_reach(Index member, double length) {
  const Index leaf = slots_[member] / kLeafSlots;
  double before = std::exchange(reaches_[slots_[member]], length);
  const double *siblings = &reaches_[leaf * kLeafSlots];
  std::size_t count = leaf_sizes_[leaf];
  for (Link link = leaf_links_[leaf]; link != kNone && length != before;) {
    const double longest = reach(link);
    if (length < longest) {
      if (before < longest) return;
      length = *std::max_element(siblings, siblings + count);
    }
    before = std::exchange(reach(link), length);
    siblings = &reach(link - link % kFanOut);
    count = kFanOut;
    link = nodes_[link / kFanOut].link;
  }
}

// Lane 0 always holds a child, and an empty lane is infinitely far.
BoxTree::Link BoxTree::nearest_child(Index node, const double *coordinates) {
  std::array<double, kFanOut> gaps{};
  const double *row = &bound(node * kFanOut, 0);
  for (std::size_t c = 0; c < width_; ++c, row += 2 * kFanOut) {
    for (std::size_t lane = 0; lane < kFanOut; ++lane) {
      const double inside = std::max(std::min(coordinates[c], row[kFanOut + lane]), row[lane]);
      gaps[lane] += std::abs(coordinates[c] - inside);
    }
  }
  return node * kFanOut + (std::min_element(gaps.begin(), gaps.end()) - gaps.begin());
}

void BoxTree::write(Index slot, Index member, const double *coordinates, double reach) {
  for (std::size_t c = 0; c < width_; ++c) blocks_[offset(slot) + c * kBlock] = coordinates[c];
  reaches_[slot] = reach;
  members_[slot] = member;
  slots_[member] = slot;
}

void BoxTree::vacate(Index slot) {
  for (std::size_t c = 0; c < width_; ++c) blocks_[offset(slot) + c * kBlock] = kInfinity;
  reaches_[slot] = 0;
}

void BoxTree::widen(Link link, const double *coordinates, double length) {
  for (std::size_t c = 0; c < width_; ++c) {
    bound(link, 2 * c) = std::min(bound(link, 2 * c), coordinates[c]);
    bound(link, 2 * c + 1) = std::max(bound(link, 2 * c + 1), coordinates[c]);
  }
  reach(link) = std::max(reach(link), length);
}

// Makes a child's box and reach as tight as its own contents.
void BoxTree::fit(Link link) {
  const Index child = children_[link];
  for (std::size_t row = 0; row <= 2 * width_; ++row) {
    const bool is_reach = row == 2 * width_;
    const bool is_low = row % 2 == 0 && !is_reach;
    double extreme = is_reach ? 0 : is_low ? kInfinity : -kInfinity;
    const auto take = [&](double value) {
      extreme = is_low ? std::min(extreme, value) : std::max(extreme, value);
    };
    if (child < kLeafBit) {
      for (Link lane = 0; lane < kFanOut; ++lane) take(bound(child * kFanOut + lane, row));
    } else {
      const Index first = (child - kLeafBit) * kLeafSlots;
      for (Index slot = first; slot < first + leaf_sizes_[child - kLeafBit]; ++slot) {
        take(is_reach ? reaches_[slot] : blocks_[offset(slot) + row / 2 * kBlock]);
      }
    }
    bound(link, row) = extreme;
  }
}

void BoxTree::note_change(Link link, int members) {
  Index due = kNone;
  for (; link != kNone; link = nodes_[link / kFanOut].link) {
    Node &node = nodes_[link / kFanOut];
    node.members += members;
    const bool too_large = bounded_ && node.members > TreeParams::kLargestPart;
    if (node.credit > 0) --node.credit;
    if (node.credit == 0 && !too_large) due = link / kFanOut;
  }
  if (due != kNone) rebuild(nodes_[due].link);
}

void BoxTree::start_loose(Index count) {
  loose_.clear();
  loose_members_.clear();
  order_.clear();
  loose_.reserve(count * (width_ + 1));
  loose_members_.reserve(count);
  order_.reserve(count);
}

void BoxTree::rebuild(Link link) {
  meter_ = nullptr;
  start_loose(link == kNone ? size() : 0);
  dissolve(link == kNone ? 0 : children_[link]);
  order_.resize(loose_members_.size());
  if (link == kNone) return build_root();
  for (Index n = 0; n < count_of(order_); ++n) order_[n].second = n;
  const Index child = build(link, 0, count_of(order_));
  children_[link] = child;
  for (; link != kNone; link = nodes_[link / kFanOut].link) fit(link);
}

void BoxTree::dissolve(Index child) {
  if (child < kLeafBit) {
    for (Link link = child * kFanOut; link < (child + 1) * kFanOut; ++link) {
      if (children_[link] != kNone) dissolve(children_[link]);
    }
    return free_nodes_.push_back(child);
  }
  const Index leaf = child - kLeafBit;
  for (Index slot = leaf * kLeafSlots; slot < leaf * kLeafSlots + leaf_sizes_[leaf]; ++slot) {
    for (std::size_t c = 0; c < width_; ++c) loose_.push_back(blocks_[offset(slot) + c * kBlock]);
    loose_.push_back(reaches_[slot]);
    loose_members_.push_back(members_[slot]);
    vacate(slot);
  }
  free_leaves_.push_back(leaf);
}

void BoxTree::build_root() {
  const auto clear = [](auto &...arrays) { (arrays.clear(), ...); };
  clear(nodes_, bounds_, children_, free_nodes_);
  clear(leaf_links_, leaf_sizes_, blocks_, reaches_, members_, free_leaves_);
  const std::size_t slots = (size() / (TreeParams::kLeafFill - 3) + 1) * kLeafSlots;
  blocks_.reserve(slots * width_);
  reaches_.reserve(slots);
  members_.reserve(slots);
  for (Index n = 0; n < size(); ++n) order_[n].second = n;
  build_node(kNone, 0, size());
  if (size() <= TreeParams::kLooseKept) return;
  clear(loose_, loose_members_, order_);
  loose_.shrink_to_fit();
  loose_members_.shrink_to_fit();
  order_.shrink_to_fit();
}

// Returns a child that holds this part of order_.
Index BoxTree::build(Link link, Index begin, Index end) {
  if (end - begin > TreeParams::kLeafFill) return build_node(link, begin, end);
  if (meter_ != nullptr) meter_->charge(TreeParams::kWorkOfLeaf);
  const Index leaf = new_leaf(link);
  leaf_sizes_[leaf] = static_cast<std::uint8_t>(end - begin);
  for (Index n = begin; n < end; ++n) {
    const double *values = &loose_[order_[n].second * (width_ + 1)];
    write(leaf * kLeafSlots + n - begin, loose_members_[order_[n].second], values, values[width_]);
  }
  return leaf + kLeafBit;
}

// The node has as few children as leave the levels below it full.
Index BoxTree::build_node(Link link, Index begin, Index end) {
  const Index node = new_node(link);
  const Index count = end - begin;
  nodes_[node].members = count;
  nodes_[node].credit = TreeParams::kLifetime * std::max<Index>(count, kLeafSlots);
  std::size_t each = TreeParams::kLeafFill;
  while (each * kFanOut < count) each *= kFanOut;
  divide(node * kFanOut, std::max<Index>((count + each - 1) / each, 1), begin, end);
  return node;
}

void BoxTree::divide(Link first, Index parts, Index begin, Index end) {
  if (parts == 1) {
    const Index child = build(first, begin, end);
    children_[first] = child;
    return fit(first);
  }
  const std::size_t axis = widest_axis(begin, end);
  for (Index n = begin; n < end; ++n) {
    order_[n].first = loose_[order_[n].second * (width_ + 1) + axis];
    tick(n - begin);
  }
  const auto middle = static_cast<Index>(begin + std::uint64_t{end - begin} * (parts / 2) / parts);
  const auto split = [&](auto is_less) {
    std::nth_element(order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
                     is_less);
  };
  if (end - begin <= 4 * TreeParams::kLargestPart) {
    split([](const auto &a, const auto &b) { return a.first < b.first; });
  } else {
    std::size_t comparisons = 0;
    split([&](const auto &a, const auto &b) {
      tick(comparisons++);
      return a.first < b.first;
    });
  }
  divide(first, parts / 2, begin, middle);
  divide(first + parts / 2, parts - parts / 2, middle, end);
}

// By the mean difference within pairs of members, which a few strays sway less than the range.
std::size_t BoxTree::widest_axis(Index begin, Index end) const {
  const Index stride = (end - begin) / TreeParams::kAxisSample + 1;
  const Index half = (end - begin) / 2;
  std::pair<double, std::size_t> widest{-1, 0};
  for (std::size_t c = 0; c < width_; ++c) {
    const auto value = [&](Index n) { return loose_[order_[n].second * (width_ + 1) + c]; };
    double spread = 0;
    for (Index n = begin; n < begin + half; n += stride) {
      spread += std::abs(value(n) - value(n + half));
    }
    if (spread > widest.first) widest = {spread, c};
  }
  return widest.second;
}

Index BoxTree::new_leaf(Link link) {
  if (free_leaves_.empty()) {
    free_leaves_.push_back(count_of(leaf_links_));
    extend(leaf_links_, 1, kNone);
    extend(leaf_sizes_, 1, 0);
    extend(blocks_, kLeafSlots * width_, kInfinity);
    extend(reaches_, kLeafSlots, 0);
    extend(members_, kLeafSlots, kNone);
  }
  const Index leaf = free_leaves_.back();
  free_leaves_.pop_back();
  leaf_links_[leaf] = link;
  return leaf;
}

Index BoxTree::new_node(Link link) {
  if (free_nodes_.empty()) {
    free_nodes_.push_back(count_of(nodes_));
    extend(nodes_, 1, {});
    extend(bounds_, bounds_of_node(width_), 0);
    extend(children_, kFanOut, kNone);
  }
  const Index node = free_nodes_.back();
  free_nodes_.pop_back();
  nodes_[node].link = link;
  std::fill_n(&children_[node * kFanOut], kFanOut, kNone);
  for (std::size_t row = 0; row <= 2 * width_; ++row) {
    const double empty = row == 2 * width_ ? 0 : row % 2 == 0 ? kInfinity : -kInfinity;
    std::fill_n(&bound(node * kFanOut, row), kFanOut, empty);
  }
  return node;
}

}  // namespace dc
