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

/// The traces of one tool that wait for no other.
struct Ready {
  BoxIndex starts;
  std::size_t count = 0;
};

/// For each trace, its tool's place in the order of choice. The tool with the largest loop has the last, as the most
/// may lie inside that.
std::vector<Index> rank_tools(const std::vector<Trace>& traces) {
  std::map<const Cutter*, std::pair<double, Index>> largest;  // an area, and the tool's first trace
  for (Index i = 0; i < traces.size(); ++i) {
    double& area = largest.try_emplace(traces[i].settings->cutter.get(), 0, i).first->second.first;
    area = std::max(area, traces[i].area);
  }
  std::vector<std::pair<double, Index>> sorted;
  sorted.reserve(largest.size());
  for (const auto& tool : largest) sorted.push_back(tool.second);
  std::ranges::sort(sorted);
  std::vector<Index> ranks;
  ranks.reserve(traces.size());
  for (const Trace& trace : traces)
    ranks.push_back(std::ranges::lower_bound(sorted, largest.at(trace.settings->cutter.get())) - sorted.begin());
  return ranks;
}

/// Greedy: always the nearest trace that waits for no other, and has the same tool if any has.
class Tour {
 public:
  explicit Tour(std::vector<Trace>& traces)
      : traces_(traces), precedence_(traces), tools_(rank_tools(traces)), waiting_for_(traces.size()) {}

  std::vector<Index> run(Vec2 at) {
    std::vector<Ready> ready = find_ready();
    std::set<Index> tools_with_work;
    for (Index tool = 0; tool < ready.size(); ++tool) {
      if (ready[tool].count > 0) tools_with_work.insert(tool);
    }
    std::vector<Index> order;
    for (Index tool = 0; order.size() < traces_.size();) {
      if (ready[tool].count == 0) tool = *tools_with_work.begin();
      const Index next = order.emplace_back(ready[tool].starts.nearest(at));
      each_start(next, [&](const Box& start) { ready[tool].starts.remove(next, start); });
      if (--ready[tool].count == 0) tools_with_work.erase(tool);
      Trace& trace = traces_[next];
      if (!is_closed(trace.contour) && trace.may_reverse &&
          distance(at, trace.contour.back().end) < distance(at, trace.contour.front().start))
        trace.turn_round();
      start_between(trace, at, at);
      at = trace.contour.back().end;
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

  /// Starts a closed trace at the joint that makes the least detour between two points.
  static void start_between(Trace& trace, Vec2 before, Vec2 after) {
    if (!trace.may_move_start || !is_closed(trace.contour)) return;
    std::size_t best = 0;
    double least = infinity;
    for (std::size_t i = 0; i < trace.contour.size(); ++i) {
      if (!trace.may_start_in(i)) continue;
      const Vec2 point = trace.contour[i].start;
      const double detour =
          before == after ? norm_squared(point - before) : distance(before, point) + distance(point, after);
      if (detour < least) best = i;
      least = std::min(least, detour);
    }
    trace.start_at(best);
  }

 private:
  /// By tool.
  std::vector<Ready> find_ready() {
    std::vector<std::vector<Index>> by_tool(tools_.empty() ? 0 : std::ranges::max(tools_) + 1);
    for (Index i = 0; i < traces_.size(); ++i) {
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

  /// If not, it is asked again when the trace that it waits for has been cut.
  bool is_ready(Index trace) {
    const std::optional<Index> awaited = precedence_.awaited_by(trace);
    if (awaited) waiting_for_[*awaited].push_back(trace);
    return !awaited;
  }

  /// A few of the places where the trace may start.
  template <typename Visit>
  void each_start(Index i, const Visit& visit) const {
    const Contour& contour = traces_[i].contour;
    constexpr std::size_t most_starts = 4;
    const std::size_t starts =
        is_closed(contour) && traces_[i].may_move_start ? std::min(most_starts, (contour.size() + 3) / 4) : 1;
    for (std::size_t start = 0; start < starts; ++start)
      visit(Box::around(contour[start * contour.size() / starts].start, 0));
    if (!is_closed(contour) && traces_[i].may_reverse) visit(Box::around(contour.back().end, 0));
  }

  std::vector<Trace>& traces_;
  Precedence precedence_;
  std::vector<Index> tools_;  // by trace
  std::vector<std::vector<Index>> waiting_for_;
};

/// For each finishing trace, the roughing traces that it runs beside.
std::vector<std::vector<Index>> find_roughing(const std::vector<Trace>& traces) {
  std::vector<Segment> edges;
  std::vector<Index> owners;
  for (Index i = 0; i < traces.size(); ++i) {
    if (traces[i].is_roughing()) edges.insert(edges.end(), traces[i].contour.begin(), traces[i].contour.end());
    owners.resize(edges.size(), i);
  }
  const SegmentSet roughing(std::move(edges));
  std::vector<std::vector<Index>> found(traces.size());
  for (Index i = 0; i < traces.size(); ++i) {
    for (std::size_t k = 0; traces[i].is_finishing && k < traces[i].contour.size(); ++k) {
      const SegmentSet::Nearest nearest = roughing.nearest(traces[i].contour[k].midpoint());
      if (nearest.distance <= traces[i].roughing_reach()) found[i].push_back(owners[nearest.index]);
    }
  }
  return found;
}

/// As places in `some`.
std::vector<Index> tour_of_some(std::vector<Trace>& traces, const std::vector<Index>& some, Vec2 from) {
  std::vector<Trace> touring;
  touring.reserve(some.size());
  for (const Index i : some) touring.push_back(std::move(traces[i]));
  std::vector<Index> order = Tour(touring).run(from);
  for (std::size_t i = 0; i < some.size(); ++i) traces[some[i]] = std::move(touring[i]);
  return order;
}

/// Puts the trace `order[i]` in the place `i`, with no second list: traces are large.
void rearrange(std::vector<Trace>& traces, std::vector<Index> order) {
  for (Index first = 0; first < order.size(); ++first) {
    if (order[first] == first) continue;
    Trace held = std::move(traces[first]);
    Index place = first;
    while (order[place] != first) {
      traces[place] = std::move(traces[order[place]]);
      place = std::exchange(order[place], place);
    }
    traces[place] = std::move(held);
    order[place] = place;
  }
}

}  // namespace

void order_traces(std::vector<Trace>& traces, Vec2 from) {
  // A finishing pass lies inside its roughing pass, yet must come after it. So it stays out of the tour.
  const std::vector<std::vector<Index>> roughed_by = find_roughing(traces);
  std::vector<Index> toured;  // the number of each among all the traces
  std::vector<Index> finishing;
  for (Index i = 0; i < traces.size(); ++i) (roughed_by[i].empty() ? toured : finishing).push_back(i);
  const std::vector<Index> order = finishing.empty() ? Tour(traces).run(from) : tour_of_some(traces, toured, from);
  std::vector<std::size_t> turns(traces.size());
  for (std::size_t turn = 0; turn < order.size(); ++turn) turns[toured[order[turn]]] = turn;
  for (const Index i : finishing) {
    for (const Index roughing : roughed_by[i]) turns[i] = std::max(turns[i], turns[roughing]);
  }
  // Among themselves, too, the inner come first.
  std::stable_sort(finishing.begin(), finishing.end(), [&](Index a, Index b) {
    return std::pair(turns[a], traces[a].area) < std::pair(turns[b], traces[b].area);
  });
  std::vector<Index> ordered;
  ordered.reserve(traces.size());
  auto next = finishing.begin();
  for (std::size_t turn = 0; turn < order.size(); ++turn) {
    ordered.push_back(toured[order[turn]]);
    for (; next != finishing.end() && turns[*next] == turn; ++next) ordered.push_back(*next);
  }
  rearrange(traces, std::move(ordered));
  // Now that each trace's successor is known.
  for (std::size_t i = 0; i + 1 < traces.size(); ++i)
    Tour::start_between(traces[i], i > 0 ? traces[i - 1].contour.back().end : from,
                        traces[i + 1].contour.front().start);
}

double travel_length(const std::vector<Trace>& traces) {
  double sum = 0;
  Vec2 at;
  for (const Trace& trace : traces)
    sum += distance(std::exchange(at, trace.contour.back().end), trace.contour.front().start);
  return sum;
}

}  // namespace arcpost
