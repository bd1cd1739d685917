#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "base/head.hpp"
#include "model/parts/side.hpp"
#include "model/toolpath/toolpath.hpp"

namespace arcpost {

// Each is in the order of its setting's choices.
enum class Operation { profile, pocket, drill, fill };
enum class Band { both, waste, left, right };
enum class Relief { none, dogbone, t_bone };
enum class Entry { plunge, ramp, helix };
enum class Direction { climb, conventional, drawn };

/// What planning needs to know of the machine.
struct MachineFacts {
  Head tool = Head::spindle;
  bool moves_z = true;
  double full_power = 1000;
  /// The controller's material table gives a torch's feed and heights.
  bool has_table = false;
  /// The profile's own lines slow a small hole.
  bool slows_small_holes = false;
  bool can_touch_off = false;
  /// A laser can go dark without stopping.
  bool has_inline_power = false;
  /// In mm/s².
  double acceleration = 200;
};

struct Fitting {
  double tolerance = default_tolerance;
  bool by_biarcs = false;
  bool lines_only = false;
  std::optional<int> effort{};
  /// If none is given, a drawing's facets count as smooth too.
  std::optional<double> corner_angle{};
  double max_kink = 0;
};

struct Speeds {
  double feed = 0;
  double plunge_feed = 0;
  /// Of the spindle, or the laser's power, as the S word.
  double speed = 0;
  bool edge_feed = false;
  double max_centripetal = 0;
};

struct Depths {
  double safe_z = 0;
  /// The height of each pass.
  std::vector<double> levels{};
  Entry entry = Entry::plunge;
  bool entry_is_assumed = true;
  double ramp_slope = 0;
  /// How far a laser sinks after each pass.
  double focus_step = 0;

  [[nodiscard]] double bottom() const { return levels.back(); }
};

struct Leads {
  double in = 0;
  double out = 0;
  /// Nobody asked for them, so they are not missed where there is no room.
  bool are_assumed = false;

  [[nodiscard]] bool any() const { return in > 0 || out > 0; }
};

struct Tabs {
  int count = 0;
  double spacing = 0;
  double width = 0;
  double top = 0;
  std::vector<Vec2> points{};

  [[nodiscard]] bool any() const { return count > 0 || spacing > 0 || !points.empty(); }
};

/// What belongs to a torch alone.
struct Torch {
  /// Both 0 if it does not move in Z.
  double pierce_height = 0;
  double cut_height = 0;
  bool touches_off = false;
  bool has_table_feed = false;

  struct SmallHoles {
    /// 0: none is small.
    double largest = 0;
    /// To write, and for the profile's own lines to set.
    double feed = 0;
    double share = 1;
    bool has_table_feed = false;
  } small_holes{};
};

/// What belongs to cutting along a path alone.
struct Profiling {
  Side side = Side::on;
  std::optional<Direction> direction{};
  double stock = 0;
  bool finish_pass = false;
  Leads leads{};
  Tabs tabs{};
  /// Nothing if none is asked for, so that a small hole gets its own.
  std::optional<double> overcut{};
  Compensation compensation = Compensation::computer;
  Relief relief = Relief::none;
  Band band = Band::both;

  [[nodiscard]] double compensation_share() const {
    if (compensation == Compensation::computer) return 0;
    return share::reshaping + (compensation == Compensation::control ? share::slight_corners : 0);
  }
};

/// What belongs to pockets and fills.
struct Clearing {
  double stepover = 0;
  double previous_radius = 0;
  double angle = 0;
  bool crosses = false;
  /// Nothing if the tool is switched off at the end of each line.
  std::optional<double> overscan{};
};

/// How one path is cut, with every default filled in and every contradiction refused.
struct CutSettings {
  Operation operation = Operation::profile;
  Fitting fit{};
  double radius = 0;
  Speeds speeds{};
  Depths depths{};
  Profiling profile{};
  Clearing clearing{};
  Drilling drilling{};
  Torch torch{};
  Coolant coolant = Coolant::off;
  std::shared_ptr<const Tool> cutter{};

  /// The tool's centre runs on the part's edge or within it, as negative stock or kerf asks.
  [[nodiscard]] bool runs_within() const { return profile.side != Side::on && distance(false) <= 0; }
  /// How far the band moves the path aside.
  [[nodiscard]] double band_shift() const { return profile.band == Band::both ? 0 : share::band * fit.tolerance; }
  /// From a wall to the tool's centre, in a finishing pass or in any other.
  [[nodiscard]] double distance(bool is_finishing) const {
    return radius + band_shift() + (is_finishing ? 0 : profile.stock);
  }
  [[nodiscard]] double last_distance() const { return distance(profile.finish_pass); }
  [[nodiscard]] bool is_an_area() const { return operation == Operation::pocket || operation == Operation::fill; }
  [[nodiscard]] Setup setup() const;
};

using PathSettings = std::vector<std::shared_ptr<const CutSettings>>;

/// The name of a setting in which the two differ, so that one cut cannot serve both; empty if there is none.
std::string_view clashing_setting(const CutSettings& a, const CutSettings& b);

/// For each path: flags beat the path, which beats `defaults`. Notes each default that matters.
PathSettings resolve_settings(const Design& design, const Settings& flags, const Settings& defaults,
                              const MachineFacts& facts, Notes& notes);

}  // namespace arcpost
