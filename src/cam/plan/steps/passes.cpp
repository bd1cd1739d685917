#include "cam/plan/steps/passes.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "cam/plan/profile/tabs.hpp"
#include "cam/plan/steps/cut_builder.hpp"
#include "cam/plan/steps/leads.hpp"

namespace arcpost {
namespace {

/// A ramp that needs more laps than this for one pass is a plunge in all but name.
constexpr double most_laps = 100;

/// The heights of a chain's passes, below what earlier chains have cut.
std::vector<double> levels_of(const Chain& chain) {
  const Depths& depths = chain.settings->depths;
  const double top = std::min(chain.top(), chain.roughed_to.value_or(0));
  if (depths.step == 0) return depths.levels;
  if (top <= chain.bottom() || (chain.is_finishing && chain.roughed_to)) return {chain.bottom()};
  return levels_between(top, chain.bottom(), depths.step);
}

/// Decides where the tool goes along one chain: down to each level, round it, over its tabs, and in and out by its
/// leads.
class Passes {
 public:
  Passes(const Chain& chain, const PassContext& context)
      : chain_(chain),
        settings_(*chain.settings),
        context_(context),
        measured_(chain.contour),
        tabs_(tab_spans(chain, measured_)),
        closed_(is_closed(chain.contour)),

        is_small_hole_(chain.is_small_hole()),
        entry_(settings_.depths.entry),
        top_(std::max(chain.bottom(), std::min(chain.top(), chain.roughed_to.value_or(0)))),
        tool_(chain, context) {}

  ChainCuts run() {
    const std::vector<double> levels = levels_of(chain_);
    // A finishing pass goes down in the slot that is already there, and then through any skin.
    if (chain_.roughed_to && entry_ == Entry::helix) entry_ = Entry::ramp;
    if (top_ == levels.back()) entry_ = Entry::plunge;
    if (entry_ != Entry::plunge &&
        top_ - levels.front() > most_laps * settings_.depths.ramp_slope * measured_.length()) {
      warn("is too short to ramp along, so the tool plunges");
      entry_ = Entry::plunge;
    }
    if (entry_ == Entry::plunge) {
      plunge_passes(levels);
    } else if (closed_) {
      entry_ == Entry::helix ? helix(levels) : ramp_round(levels);
    } else {
      ramp_to_and_fro(levels);
    }
    return {tool_.finish(), std::move(warnings_)};
  }

 private:
  void warn(const std::string& what) {
    const std::string message = context_.design.paths[chain_.path].title() + " " + what;
    if (warnings_.empty() || warnings_.back().text != message)
      warnings_.emplace_back(NoteKind::entry, message, chain_.contour.front().start);
  }

  void miss_lead(const std::string& lead) {
    if (settings_.wall().leads.are_assumed) return;
    warn(chain_.waste_side == 0 ? "has no waste side, so it gets no lead"
                                : "has no room for a " + lead + ", which is left out");
  }

  void plunge_passes(const std::vector<double>& levels) {
    for (std::size_t i = 0; i < levels.size(); ++i) {
      // From the end of a lead or of an open path, the only safe way back is over the top.
      const bool sinks = settings_.depths.focus_step > 0;
      const bool stays_down = closed_ && !settings_.wall().leads.any() && !sinks;
      if (sinks) focus_ = 0 - static_cast<double>(i) * settings_.depths.focus_step;
      if (i == 0 || !stays_down) enter(levels[i]);
      follow(measured_.length(), levels[i], levels[i]);
      if (!stays_down || i + 1 == levels.size()) run_on(levels[i]);
      if (!stays_down) leave();
    }
  }

  [[nodiscard]] double overcut() const {
    constexpr double in_a_small_hole = 4;  // mm, as LinuxCNC's plasma manual advises
    const double usual = is_small_hole_ ? std::min(in_a_small_hole, measured_.length() / 2) : 0;
    const bool has_gaps = !context_.moves_z && !tabs_.empty();
    return closed_ && !has_gaps ? std::min(settings_.wall().overcut.value_or(usual), measured_.length()) : 0;
  }

  void run_on(double z) {
    if (overcut() <= settings_.fit.tolerance) return;
    if (is_small_hole_) tool_.begin_overcut();
    follow(overcut(), z, z);
  }

  void ramp_round(const std::vector<double>& levels) {
    enter(top_);
    double above = top_;
    for (const double level : levels) {
      follow((above - level) / settings_.depths.ramp_slope, above, level);
      follow(measured_.length(), level, level);
      above = level;
    }
    // The start was chosen to have room for leads, clear of corners and tabs.
    if (settings_.wall().leads.out > 0 && along_ > 0) follow(measured_.length() - along_, above, above);
    run_on(above);
    leave();
  }

  void helix(const std::vector<double>& levels) {
    const double bottom = levels.back();
    const double laps = std::ceil(
        (top_ - bottom) / std::min(top_ - levels.front(), settings_.depths.ramp_slope * measured_.length()) - 1e-9);
    const auto height = [&](int lap) { return top_ + (bottom - top_) * lap / laps; };
    enter(top_);
    for (int lap = 0; lap < laps; ++lap)
      follow(measured_.length(), height(lap), lap + 1 == laps ? bottom : height(lap + 1));
    follow(measured_.length(), bottom, bottom);
    run_on(bottom);
    leave();
  }

  void ramp_to_and_fro(const std::vector<double>& levels) {
    double above = top_;
    for (const double level : levels) {
      enter(above);
      if (!starts_on_tab()) sink_to(0, level);
      follow(measured_.length(), level, level);
      leave();
      above = level;
    }
  }

  [[nodiscard]] bool starts_on_tab() const { return !tabs_.empty() && tabs_.front().from == 0; }

  /// Ramps out from `from` and back, as often as it takes, in the room that there is before the next tab.
  void sink_to(double from, double z) {
    // On the way back, the controller would take the tool to the part's side.
    if (chain_.is_compensated()) return warn("cannot ramp to and fro under G41 or G42, so the tool plunges there");
    const double length = measured_.length();
    const auto next = std::find_if(tabs_.begin(), tabs_.end(), [&](const Range& tab) { return tab.from > from; });
    const double end = next != tabs_.end() ? next->from : length + (closed_ ? tabs_.front().from : 0);
    const double run = (tool_.height() - z) / settings_.depths.ramp_slope / 2;
    const double trips = std::ceil(run / (end - from));
    if (trips > most_laps) return warn("has no room to ramp beside a tab, so the tool plunges there");
    const double reach = run / trips;
    if (!(from + reach > from)) return;
    std::vector<MeasuredContour::Stretch> stretches;
    for (double along = from; along < std::min(length, from + reach); along = stretches.back().end)
      stretches.push_back(measured_.stretch(along, std::min(length, from + reach)));
    for (double along = 0; closed_ && along < from + reach - length; stretches.back().end += length) {
      stretches.push_back(measured_.stretch(along, from + reach - length));
      along = stretches.back().end;
    }
    tool_.zigzag(stretches, from, z, trips, MoveRole::ramp);
  }

  /// A lead that is run only at the bottom lies in uncut stock, so its slot is first sunk from the surface.
  void clear_lead(const FittedSegment& lead, double z, bool arrives) {
    if (!chain_.is_compensated()) return sink_along(lead, z);
    // That goes to and fro, so it is a cut of its own, with no compensation, and keeps away from the wall.
    constexpr double spared = 0.3;  // of the lead, at the wall
    const FittedSegment far_part = lead.reshaped(arrives ? lead.part(0, 1 - spared) : lead.part(spared, 1));
    tool_.insert_plain_cut(far_part.start, [&] { sink_along(far_part, z); });
  }

  void sink_along(const FittedSegment& lead, double z) {
    const double step = settings_.depths.step;
    const double depth = chain_.top() - z;
    const bool ramps = settings_.depths.entry != Entry::plunge;
    if (depth <= 0 || (!ramps && depth <= step)) return;
    const double trips_to_ramp =
        ramps ? std::min(most_laps, depth / (2 * settings_.depths.ramp_slope * lead.length())) : 0;
    go_to_height(chain_.top());
    tool_.zigzag({{lead, lead.length()}}, 0, z, std::ceil(std::max(trips_to_ramp, depth / step) - 1e-9),
                 MoveRole::lead);
  }

  void enter(double z) {
    along_ = 0;
    after_tab_ = starts_on_tab();
    if (after_tab_ && !context_.moves_z) return begin_cut(chain_.contour.front().start);
    const FittedSegment& first = chain_.contour.front();
    begin_before(first, find_lead(chain_, context_.chains, first.start, first.start_direction(), true),
                 after_tab_ ? std::max(z, settings_.tabs().top) : z);
  }

  void begin_before(const FittedSegment& first, const std::optional<Segment>& lead, double z) {
    if (!lead && settings_.wall().leads.in > 0) miss_lead("lead-in");
    begin_cut(lead ? lead->start : first.start);
    if (lead && chain_.roughed_to) clear_lead(first.reshaped(*lead), z, true);
    go_to_height(z);
    if (lead) tool_.move(first.reshaped(*lead), z, MoveRole::lead);
  }

  void leave() {
    if (settings_.wall().leads.out == 0 || !tool_.has_moved()) return;
    // The slug has dropped, and the arc would wander in the void.
    if (is_small_hole_ && overcut() > 0) return;
    const std::optional<Segment> lead =
        find_lead(chain_, context_.chains, tool_.last().end, tool_.last().end_direction(), false);
    if (!lead) return miss_lead("lead-out");
    const FittedSegment out = tool_.last().reshaped(*lead);
    const bool leaves_once = chain_.roughed_to || (closed_ && entry_ != Entry::plunge);
    // Round a hole no wider than two cutters, the passes have left no core for the lead to run into.
    const Vec2 size = bounds(chain_.contour).size();
    const bool has_no_core = closed_ && chain_.encloses == Encloses::scrap && tabs_.empty() &&
                             std::min(size.x, size.y) <= 2 * settings_.radius;
    if (leaves_once && !has_no_core && settings_.depths.levels.size() > 1) clear_lead(out, tool_.height(), false);
    tool_.move(out, tool_.height(), MoveRole::lead);
  }

  /// How far a way along the contour goes: over the contour's end so many times, and then to `stop`.
  struct Way {
    int laps;
    double stop;
  };

  [[nodiscard]] Way way_for(double distance) const {
    const double length = measured_.length();
    // A whole lap ends exactly where it began.
    if (distance == length) return {1, along_};
    const double laps = std::floor((along_ + distance) / length);
    double stop = along_ + distance - laps * length;
    if (stop < same_point) stop = 0;
    return {static_cast<int>(laps), std::max(stop, measured_.snapped(stop))};
  }

  struct Ahead {
    MeasuredContour::Stretch stretch;
    bool is_on_a_tab;
  };

  /// Up to the next joint, the next edge of a tab that stands above `z`, or `end`.
  [[nodiscard]] Ahead look_ahead(double end, double z) const {
    const auto tab = std::ranges::partition_point(tabs_, [&](const Range& span) { return span.to <= along_; });
    if (tab == tabs_.end() || (context_.moves_z && z >= settings_.tabs().top))
      return {measured_.stretch(along_, end), false};
    const bool is_on_it = tab->from <= along_;
    return {measured_.stretch(along_, std::min(end, is_on_it ? tab->to : tab->from)), is_on_it};
  }

  /// Goes on along the contour, from one height to another, and over any tabs.
  void follow(double distance, double from_z, double to_z) {
    const Way way = way_for(distance);
    const int last_lap = way.stop == 0 ? way.laps - 1 : way.laps;
    const double total = way.laps * measured_.length() + way.stop - along_;
    const auto height_after = [&](double gone) { return from_z + (to_z - from_z) * gone / total; };
    double gone = 0;
    for (int lap = 0; lap <= way.laps; ++lap) {
      for (const double end = lap == way.laps ? way.stop : measured_.length(); along_ < end;) {
        const auto [stretch, is_on_a_tab] = look_ahead(end, to_z);
        const double z = height_after(gone);
        if (!is_on_a_tab && after_tab_) leave_tab(stretch.segment, z);
        gone += stretch.end - std::exchange(along_, stretch.end);
        const double next_z = lap == last_lap && along_ == end ? to_z : height_after(gone);
        is_on_a_tab ? cross_tab(stretch.segment, z, next_z) : cut(stretch.segment, z, next_z);
      }
      along_ = lap == way.laps ? way.stop : 0;
    }
  }

  void cut(const FittedSegment& segment, double z, double next_z) {
    go_to_height(z);
    tool_.move(segment, next_z, z == next_z ? MoveRole::cut : MoveRole::ramp);
  }

  void cross_tab(const FittedSegment& segment, double z, double next_z) {
    after_tab_ = true;
    if (!context_.moves_z) return begin_cut(segment.end);
    go_to_height(std::max(z, settings_.tabs().top));
    tool_.move(segment, std::max(next_z, settings_.tabs().top), MoveRole::tab);
  }

  /// Goes back into the cut in the way that it first went in.
  void leave_tab(const FittedSegment& next, double z) {
    after_tab_ = false;
    if (!context_.moves_z)
      return begin_before(next, find_square_lead(chain_, context_.chains, next.start, next.start_direction()), 0);
    // The last pass has cut to within one step of this one.
    const double cleared = std::min(chain_.top(), z + settings_.depths.step);
    if (entry_ == Entry::plunge || tool_.height() - z <= same_point) return;
    go_to_height(std::min(tool_.height(), cleared));
    sink_to(along_, z);
  }

  void begin_cut(Vec2 start) { tool_.begin_cut(start, focus_); }
  void go_to_height(double z) { tool_.go_to_height(z, after_tab_ ? MoveRole::tab : MoveRole::plunge); }

  const Chain& chain_;
  const CutSettings& settings_;
  const PassContext& context_;
  MeasuredContour measured_;
  std::vector<Range> tabs_;
  bool closed_;

  bool is_small_hole_;
  Entry entry_;
  std::optional<double> focus_;
  double top_;  // of what is still to be cut
  CutBuilder tool_;
  std::vector<Note> warnings_;
  double along_ = 0;  // where the tool is on the contour
  bool after_tab_ = false;
};

}  // namespace

ChainCuts cut_chain(const Chain& chain, const PassContext& context) { return Passes(chain, context).run(); }

double estimate_moves(const Chain& chain) {
  const CutSettings& settings = *chain.settings;
  const auto passes = static_cast<double>(levels_of(chain).size());
  const double ramp_laps = settings.depths.entry == Entry::plunge
                               ? 0
                               : std::min(most_laps * passes, -settings.depths.bottom() /
                                                                  (settings.depths.ramp_slope * length(chain.contour)));
  return (passes + ramp_laps) * static_cast<double>(chain.contour.size() + 4 * chain.tabs.size() + 1);
}

}  // namespace arcpost
