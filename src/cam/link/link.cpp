#include "cam/link/link.hpp"

#include <optional>
#include <utility>

namespace arcpost {
namespace {

/// The tool comes down to this height at rapid speed, and feeds from there.
constexpr double approach_height = 1;

class Linker {
 public:
  explicit Linker(const Travel& travel) : travel_(travel) {}

  Toolpath link(std::vector<Cut>& cuts) {
    constexpr std::size_t usual_steps_a_cut = 6;
    steps_.reserve(usual_steps_a_cut * (cuts.size() + 1));
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      Cut& cut = cuts[i];
      if (i == 0 || cut.setup != cuts[i - 1].setup) steps_.emplace_back(cut.setup);
      if (i == 0) begin(cut.setup);
      const bool changes = i > 0 && cut.setup.cutter != cuts[i - 1].setup.cutter;
      if (changes) change_tool();
      if (i > 0 && joins_the_cycle(cut, cuts[i - 1])) {
        std::get<DrillCycle>(steps_.back()).holes.push_back(cut.start);
        if (i + 1 < cuts.size() && cuts[i + 1].setup.safe_z > cut.setup.safe_z)
          rapid_to_height(cuts[i + 1].setup.safe_z);
        continue;
      }
      if (!cut.label.empty() && (i == 0 || changes || cut.label != cuts[i - 1].label))
        steps_.emplace_back(Label{cut.label});
      arrive(cut);
      cut.drilling ? drill(cut) : follow(cut);
      leave(cut, i + 1 < cuts.size() ? &cuts[i + 1] : nullptr);
    }
    stop();
    // With a length that was set by hand, going home might cancel it.
    if (has_called_a_tool_) steps_.emplace_back(Signal::retract);
    return std::move(steps_);
  }

 private:
  void begin(const Setup& setup) {
    if (travel_.has_changer && setup.cutter && setup.cutter->number > 0) return call_tool();
    steps_.emplace_back(Signal::call_offset);
    if (!travel_.moves_z) steps_.emplace_back(ToolOff{});
  }

  void stop() {
    cool_with(Coolant::off);
    if (travel_.tool == Head::spindle) steps_.emplace_back(ToolOff{});
    speed_.reset();
  }

  void change_tool() {
    if (travel_.moves_z && !travel_.has_changer) rapid_to_height(std::max(travel_.change_z, height_.value_or(0)));
    stop();
    height_.reset();
    if (travel_.has_changer) return call_tool();
    steps_.emplace_back(Signal::pause_for_tool);
  }

  void call_tool() {
    for (const Signal signal : {Signal::retract, Signal::change_tool, Signal::call_offset}) steps_.emplace_back(signal);
    has_called_a_tool_ = lacks_length_ = true;
  }

  void arrive(const Cut& cut) {
    const Setup& setup = cut.setup;
    // From the top of its travel it crosses first. From an unknown height it must rise first.
    const bool is_at_the_top = lacks_length_ && travel_.retracts;
    if (rises_to_travel(setup) && !is_at_the_top && (!height_ || *height_ < setup.safe_z))
      rapid_to_height(setup.safe_z);
    if (travel_.tool == Head::spindle && speed_ != setup.speed) switch_on(setup.speed);
    // A laser that is still where its last pass ended need not rise in between.
    const Vec2 first = cut.compensated.side != 0 ? cut.compensated.entry : cut.start;
    if (cut.focus && place_ != first) rapid_to_height(0);
    if (!cut.focus || place_ != first) steps_.emplace_back(RapidAcross{first});
    if (is_at_the_top) rapid_to_height(setup.safe_z);
    cool_with(setup.coolant);
    if (travel_.moves_z && !is_canned(cut)) rapid_to_height(std::min(setup.safe_z, approach_height));
    if (cut.focus) rapid_to_height(*cut.focus);
    if (setup.touches_off) {
      steps_.emplace_back(Signal::touch_off);
      height_.reset();
    }
    if (setup.pierce_height > 0) rapid_to_height(setup.pierce_height);
    if (cut.compensated.side != 0) steps_.emplace_back(Compensate{cut.compensated.side, cut.start, !travel_.moves_z});
    if (!travel_.moves_z) switch_on(setup.speed);
  }

  /// No cycle that all controllers share both pecks and waits.
  [[nodiscard]] bool is_canned(const Cut& cut) const {
    return travel_.has_cycles && cut.drilling && (cut.drilling->peck == 0 || cut.drilling->dwell == 0);
  }

  [[nodiscard]] bool joins_the_cycle(const Cut& cut, const Cut& last) const {
    return std::holds_alternative<DrillCycle>(steps_.back()) && cut.drilling == last.drilling;
  }

  void drill(const Cut& cut) {
    const Drilling& how = *cut.drilling;
    const double approach = std::min(cut.setup.safe_z, approach_height);
    if (is_canned(cut)) return void(steps_.emplace_back(DrillCycle{how, approach, {cut.start}}));
    constexpr double peck_clearance = 0.25;  // mm: chips may lie at the bottom
    for (double z = 0, peck = 1; peck == 1 || z > how.bottom; ++peck) {
      if (peck > 1) {
        rapid_to_height(approach);
        rapid_to_height(std::min(approach, z + peck_clearance));
      }
      z = how.peck > 0 && -peck * how.peck > how.bottom + cut.feeds.tolerance ? -peck * how.peck : how.bottom;
      steps_.emplace_back(Feeds{{{{cut.start.x, cut.start.y, z}, 0, cut.setup.plunge_feed, 0, 0, MoveRole::plunge}},
                                cut.feeds.tolerance,
                                cut.feeds.tool_diameter});
      height_ = z;
    }
    if (how.dwell > 0) steps_.emplace_back(Dwell{how.dwell});
  }

  void follow(Cut& cut) {
    const Setup& setup = cut.setup;
    std::vector<ToolMove>& moves = cut.feeds.moves;
    if (moves.empty()) return;
    const auto feeds_of = [&](std::vector<ToolMove> some) {
      return Feeds{std::move(some), cut.feeds.tolerance, cut.feeds.tool_diameter, cut.feeds.lines_only};
    };
    if (!travel_.moves_z) {
      for (ToolMove& move : moves)
        move.to.z = setup.cut_height > 0 ? setup.cut_height : cut.focus.value_or(height_.value_or(0));
    }
    if (setup.cut_height > 0)
      steps_.emplace_back(
          feeds_of({{{cut.start.x, cut.start.y, setup.cut_height}, 0, setup.plunge_feed, 0, 0, MoveRole::plunge}}));
    if (rises_to_travel(setup)) height_ = moves.back().to.z;
    place_ = moves.back().to.xy();
    if (setup.small_hole_share > 0) steps_.emplace_back(Signal::begin_small_hole);
    if (cut.overcut_from > 0 && cut.overcut_from < moves.size()) {
      const auto overcut = moves.begin() + static_cast<std::ptrdiff_t>(cut.overcut_from);
      steps_.emplace_back(feeds_of({moves.begin(), overcut}));
      steps_.emplace_back(Signal::begin_overcut);
      moves.erase(moves.begin(), overcut);
    }
    steps_.emplace_back(std::move(cut.feeds));
  }

  void leave(const Cut& cut, const Cut* next) {
    const Setup& setup = cut.setup;
    if (!travel_.moves_z) steps_.emplace_back(ToolOff{});
    if (setup.small_hole_share > 0) steps_.emplace_back(Signal::end_small_hole);
    if (cut.compensated.side != 0) {
      if (travel_.moves_z) rapid_to_height(std::min(setup.safe_z, approach_height));
      steps_.emplace_back(Compensate{0, cut.compensated.exit, !travel_.moves_z});
      place_ = cut.compensated.exit;
    }
    if (rises_to_travel(setup))
      return rapid_to_height(std::max(setup.safe_z, next != nullptr ? next->setup.safe_z : 0));
    if (height_ && *height_ < 0 && (next == nullptr || !next->focus)) rapid_to_height(0);
  }

  [[nodiscard]] bool rises_to_travel(const Setup& setup) const { return travel_.moves_z || setup.cut_height > 0; }

  void rapid_to_height(double z) {
    if (std::exchange(lacks_length_, false)) {
      steps_.emplace_back(CallLength{z});
    } else if (height_ != z) {
      steps_.emplace_back(RapidToHeight{z});
    }
    height_ = z;
  }

  void switch_on(double speed) {
    speed_ = speed;
    steps_.emplace_back(ToolOn{travel_.delay});
  }

  void cool_with(Coolant coolant) {
    if (std::exchange(coolant_, coolant) != coolant) steps_.emplace_back(SwitchCoolant{coolant});
  }

  const Travel& travel_;
  Toolpath steps_;
  std::optional<double> height_;
  std::optional<Vec2> place_;
  std::optional<double> speed_;
  Coolant coolant_ = Coolant::off;
  bool has_called_a_tool_ = false;
  bool lacks_length_ = false;
};

}  // namespace

Toolpath link_cuts(std::vector<Cut> cuts, const Travel& travel) { return Linker(travel).link(cuts); }

}  // namespace arcpost
