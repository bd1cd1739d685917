#include "cam/link/order.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "cam/link/precedence.hpp"
#include "engine/geometry/box_index.hpp"

namespace arcpost {
namespace {

using Index = std::uint32_t;

/// The chains of one tool that wait for no other.
struct Ready {
  BoxIndex starts;
  std::size_t count = 0;
};

/// For each chain, its tool's place in the order of choice. The tool with the largest loop has the last, as the most
/// may lie inside that.
std::vector<Index> rank_tools(const std::vector<Chain>& chains) {
  std::map<ToolId, std::pair<double, Index>> largest;  // an area, and the tool's first chain
  for (Index i = 0; i < chains.size(); ++i) {
    double& area = largest.try_emplace(chains[i].settings->tool.id, 0, i).first->second.first;
    area = std::max(area, chains[i].area);
  }
  std::vector<std::pair<double, Index>> sorted;
  sorted.reserve(largest.size());
  for (const auto& tool : largest) sorted.push_back(tool.second);
  std::ranges::sort(sorted);
  std::vector<Index> ranks;
  ranks.reserve(chains.size());
  for (const Chain& chain : chains)
    ranks.push_back(std::ranges::lower_bound(sorted, largest.at(chain.settings->tool.id)) - sorted.begin());
  return ranks;
}

/// Greedy: always the nearest chain that waits for no other, and has the same tool if any has.
class Tour {
 public:
  explicit Tour(std::vector<Chain>& chains)
      : chains_(chains), precedence_(chains), tools_(rank_tools(chains)), waiting_for_(chains.size()) {}

  std::vector<Index> run(Vec2 at, std::optional<ToolId> in_spindle) {
    std::vector<Ready> ready = find_ready();
    std::set<Index> tools_with_work;
    for (Index tool = 0; tool < ready.size(); ++tool) {
      if (ready[tool].count > 0) tools_with_work.insert(tool);
    }
    std::vector<Index> order;
    const auto fitted = std::ranges::find(chains_, in_spindle,
                                          [](const Chain& chain) { return std::optional(chain.settings->tool.id); });
    for (Index tool = fitted != chains_.end() ? tools_[fitted - chains_.begin()] : 0; order.size() < chains_.size();) {
      if (ready[tool].count == 0) tool = *tools_with_work.begin();
      const Index next = order.emplace_back(ready[tool].starts.nearest(at));
      each_start(next, [&](const Box& start) { ready[tool].starts.remove(next, start); });
      if (--ready[tool].count == 0) tools_with_work.erase(tool);
      Chain& chain = chains_[next];
      if (!is_closed(chain.contour) && chain.may_reverse &&
          distance(at, chain.contour.back().end) < distance(at, chain.contour.front().start))
        chain.turn_round();
      start_between(chain, at, at);
      at = chain.contour.back().end;
      precedence_.mark_cut(next);
      for (const Index waiting : std::exchange(waiting_for_[next], {})) {
        if (!is_ready(waiting)) continue;
        Ready& own = ready[tools_[waiting]];
        each_start(waiting, [&](const Box& start) { own.starts.insert(waiting, start); });
        if (own.count++ == 0) tools_with_work.insert(tools_[waiting]);
      }
    }
    return order;
  }

  /// Starts a closed chain at the joint that makes the least detour between two points.
  static void start_between(Chain& chain, Vec2 before, Vec2 after) {
    if (!chain.may_move_start || !is_closed(chain.contour)) return;
    std::size_t best = 0;
    double least = infinity;
    for (std::size_t i = 0; i < chain.contour.size(); ++i) {
      if (!chain.may_start_in(i)) continue;
      const Vec2 point = chain.contour[i].start;
      const double detour =
          before == after ? norm_squared(point - before) : distance(before, point) + distance(point, after);
      if (detour < least) best = i;
      least = std::min(least, detour);
    }
    chain.start_at(best);
  }

 private:
  /// By tool.
  std::vector<Ready> find_ready() {
    std::vector<std::vector<Index>> by_tool(tools_.empty() ? 0 : std::ranges::max(tools_) + 1);
    for (Index i = 0; i < chains_.size(); ++i) {
      if (is_ready(i)) by_tool[tools_[i]].push_back(i);
    }
    std::vector<Ready> ready;
    for (const std::vector<Index>& own : by_tool) {
      std::vector<Box> starts;
      std::vector<Index> owners;
      for (const Index i : own) {
        each_start(i, [&](const Box& start) { starts.push_back(start); });
        owners.resize(starts.size(), i);
      }
      ready.push_back({BoxIndex(starts, owners), own.size()});
    }
    return ready;
  }

  /// If not, it is asked again when the chain that it waits for has been cut.
  bool is_ready(Index chain) {
    const std::optional<Index> awaited = precedence_.awaited_by(chain);
    if (awaited) waiting_for_[*awaited].push_back(chain);
    return !awaited;
  }

  /// A few of the places where the chain may start.
  template <typename Visit>
  void each_start(Index i, const Visit& visit) const {
    const Contour& contour = chains_[i].contour;
    constexpr std::size_t most_starts = 4;
    const std::size_t starts =
        is_closed(contour) && chains_[i].may_move_start ? std::min(most_starts, (contour.size() + 3) / 4) : 1;
    for (std::size_t start = 0; start < starts; ++start)
      visit(Box::around(contour[start * contour.size() / starts].start, 0));
    if (!is_closed(contour) && chains_[i].may_reverse) visit(Box::around(contour.back().end, 0));
  }

  std::vector<Chain>& chains_;
  Precedence precedence_;
  std::vector<Index> tools_;  // by chain
  std::vector<std::vector<Index>> waiting_for_;
};

/// For each finishing chain, the roughing chains that it runs beside.
std::vector<std::vector<Index>> find_roughing(const std::vector<Chain>& chains) {
  std::vector<Segment> edges;
  std::vector<Index> owners;
  for (Index i = 0; i < chains.size(); ++i) {
    if (chains[i].has_own_finishing()) edges.insert(edges.end(), chains[i].contour.begin(), chains[i].contour.end());
    owners.resize(edges.size(), i);
  }
  const SegmentSet roughing(std::move(edges));
  std::vector<std::vector<Index>> found(chains.size());
  for (Index i = 0; i < chains.size(); ++i) {
    for (std::size_t k = 0; chains[i].is_finishing && k < chains[i].contour.size(); ++k) {
      const SegmentSet::Nearest nearest = roughing.nearest(chains[i].contour[k].midpoint());
      if (nearest.distance <= chains[i].roughing_reach()) found[i].push_back(owners[nearest.index]);
    }
  }
  return found;
}

/// As places in `some`.
std::vector<Index> tour_of_some(std::vector<Chain>& chains, const std::vector<Index>& some, Vec2 from,
                                std::optional<ToolId> in_spindle) {
  std::vector<Chain> touring;
  touring.reserve(some.size());
  for (const Index i : some) touring.push_back(std::move(chains[i]));
  std::vector<Index> order = Tour(touring).run(from, in_spindle);
  for (std::size_t i = 0; i < some.size(); ++i) chains[some[i]] = std::move(touring[i]);
  return order;
}

/// Puts the chain `order[i]` in the place `i`, with no second list: chains are large.
void rearrange(std::vector<Chain>& chains, std::vector<Index> order) {
  for (Index first = 0; first < order.size(); ++first) {
    if (order[first] == first) continue;
    Chain held = std::move(chains[first]);
    Index place = first;
    while (order[place] != first) {
      chains[place] = std::move(chains[order[place]]);
      place = std::exchange(order[place], place);
    }
    chains[place] = std::move(held);
    order[place] = place;
  }
}

}  // namespace

void order_chains(std::vector<Chain>& chains, Vec2 from, std::optional<ToolId> in_spindle) {
  // A finishing pass lies inside its roughing pass, yet must come after it. So it stays out of the tour.
  const std::vector<std::vector<Index>> roughed_by = find_roughing(chains);
  std::vector<Index> toured;  // the number of each among all the chains
  std::vector<Index> finishing;
  for (Index i = 0; i < chains.size(); ++i) (roughed_by[i].empty() ? toured : finishing).push_back(i);
  const std::vector<Index> order =
      finishing.empty() ? Tour(chains).run(from, in_spindle) : tour_of_some(chains, toured, from, in_spindle);
  std::vector<std::size_t> turns(chains.size());
  for (std::size_t turn = 0; turn < order.size(); ++turn) turns[toured[order[turn]]] = turn;
  for (const Index i : finishing) {
    for (const Index roughing : roughed_by[i]) turns[i] = std::max(turns[i], turns[roughing]);
  }
  // Among themselves, too, the inner come first.
  std::stable_sort(finishing.begin(), finishing.end(), [&](Index a, Index b) {
    return std::pair(turns[a], chains[a].area) < std::pair(turns[b], chains[b].area);
  });
  std::vector<Index> ordered;
  ordered.reserve(chains.size());
  auto next = finishing.begin();
  for (std::size_t turn = 0; turn < order.size(); ++turn) {
    ordered.push_back(toured[order[turn]]);
    for (; next != finishing.end() && turns[*next] == turn; ++next) ordered.push_back(*next);
  }
  rearrange(chains, std::move(ordered));
  // Now that each chain's successor is known.
  for (std::size_t i = 0; i + 1 < chains.size(); ++i)
    Tour::start_between(chains[i], i > 0 ? chains[i - 1].contour.back().end : from,
                        chains[i + 1].contour.front().start);
}

void order_each_turn(std::vector<Chain>& chains) {
  const auto turn_of = [](const Chain& chain) {
    return std::pair(chain.settings->turn, -std::int64_t{chain.phases_after});
  };
  if (!std::ranges::is_sorted(chains, {}, turn_of)) std::ranges::stable_sort(chains, {}, turn_of);
  if (turn_of(chains.front()) == turn_of(chains.back())) return order_chains(chains);
  for (auto first = chains.begin(); first != chains.end();) {
    const auto last = std::ranges::upper_bound(first, chains.end(), turn_of(*first), {}, turn_of);
    std::vector<Chain> own(std::make_move_iterator(first), std::make_move_iterator(last));
    first == chains.begin() ? order_chains(own)
                            : order_chains(own, (first - 1)->contour.back().end, (first - 1)->settings->tool.id);
    first = std::ranges::move(own, first).out;
  }
}

double travel_length(const std::vector<Chain>& chains) {
  double sum = 0;
  Vec2 at;
  for (const Chain& chain : chains)
    sum += distance(std::exchange(at, chain.contour.back().end), chain.contour.front().start);
  return sum;
}

}  // namespace arcpost
