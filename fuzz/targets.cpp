#include "targets.hpp"

#include <sstream>

#include "app/commands/requested_job.hpp"
#include "app/commands/self_check.hpp"
#include "app/read/read.hpp"
#include "arcpost/arcpost.hpp"
#include "engine/curves/formula.hpp"
#include "engine/curves/sample.hpp"
#include "engine/fit/fit.hpp"
#include "engine/geometry/segment_set.hpp"
#include "interpret/flow.hpp"
#include "interpret/timing/commanded.hpp"

namespace arcpost::fuzz {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

/// Small, so that each run is quick.
Options quick_options() {
  return {.settings = {{"effort", "1"}},
          .limits = {"pieces=300", "blocks=2000", "turns=20", "file-size=1", "coordinate=5000", "degree=8"},
          .jobs = 1};
}

/// Reads, plans, writes and checks.
void convert_bytes(const std::string& bytes, const char* name) {
  const Options options = quick_options();
  const Request request(options);
  RequestedJob job(parse_design(bytes, name, request.flags, request.limits), request);
  require(std::isfinite(job.extent.reach()), "a design has a finite size");
  const Precision precision = job.precision();
  const RunTotals totals =
      write_and_check(link_cuts(job.plan(precision).cuts, travel_of(job)), job.profile, precision, {}).totals;
  require(totals.problems.errors() == 0 || job.settings.has("tool"), "a program passes its own check");
}

void use_profile(const std::string& bytes) {
  const Profile profile = parse_profile(bytes, "/nonexistent/fuzz.toml", Limits());
  Profile again;
  try {
    again = parse_profile(profile_text(profile), "/nonexistent/fuzz.toml", Limits());
  } catch (const InputError&) {
    require(false, "a printed profile reads back");
  }
  const Precision precision = choose_precision(profile, false, 0.02, 50);
  const Cut cut{.setup = {.safe_z = 5, .tolerance = 0.02}, .moves = {{{0, 0, 0}, 0, 100}, {{10, 3, -1}, 0.7, 100}}};
  write_and_check(link_cuts({&cut, 1}, {profile.tool.kind, profile.moves_z()}), profile, precision, {});
}

/// A refusal is fine, and so is a proof that fails: then nothing is written.
void post_bytes(const std::string& bytes, const char* from) {
  static const std::vector<std::string> names = built_in_machines();
  const Options options{
      .settings = {{"machine", names[bytes.size() % names.size()]}, {"spindle", "900"}, {"compensation", "wear"}},
      .limits = {"repeats=2000"},
      .jobs = 1,
      .from = from};
  std::istringstream program(bytes);
  const Result result = post(
      program, "fuzz", [](std::string_view /*part*/) {}, options);
  require(std::isfinite(result.figures.deviation + result.figures.cut_length), "the figures are numbers");
}

void read_cl_bytes(const std::string& bytes) {
  std::istringstream data("PARTNO/FUZZ\n" + bytes);
  check(data, "fuzz", {.limits = {"repeats=2000"}, .jobs = 1});
  post_bytes(bytes, "cl");
}

void run_program(const std::string& bytes) {
  static const std::vector<std::string> names = built_in_machines();
  // Half go to the two that have most syntax.
  const std::size_t pick = bytes.size() % (2 * names.size());
  const std::string machine = pick < names.size() ? names[pick] : (pick % 2 == 0 ? "linuxcnc" : "haas");
  const Options options{.settings = {{"machine", machine}, {"effort", "2"}}, .limits = {"repeats=2000"}, .jobs = 1};
  std::istringstream checked(bytes);
  check(checked, "fuzz", options);
  const Profile profile = load_profile(machine, Limits());
  Limits limits;
  limits.set("repeats=2000");
  std::string rest = bytes;
  std::vector<Move> moves;
  const RunTotals totals =
      run_whole_program([&](std::string& text) { return !(text = std::exchange(rest, {})).empty(); }, profile,
                        parse_tool_table("T1 D3 Z9\nT2 D-1", "fuzz"), limits,
                        [&](const Move& move) {
                          if (moves.size() < 20) moves.push_back(move);
                        });
  require(!std::isnan(totals.seconds + totals.cut_length), "the figures are numbers");
  require(commanded_path(moves, profile).size() >= moves.size(), "no move is lost");
  std::istringstream refitted(bytes);
  try {
    refit(
        refitted, "fuzz", [](std::string_view /*part*/) {}, options);
  } catch (const JobError& error) {
    require(error.cause().find("may jump back") != std::string::npos, "refit adds no fault");
  }
}

/// The first byte picks the method and the tolerance; each later one is a degree, or half a coordinate.
void fit_bytes(const std::string& bytes) {
  std::size_t at = 0;
  const auto next = [&] { return at < bytes.size() ? static_cast<unsigned char>(bytes[at++]) : 0; };
  const int choice = next();
  const FitOptions options{.tolerance = std::pow(0.2, 1 + choice % 4),
                           .method = static_cast<FitMethod>(choice / 4 % 3),
                           .effort = 1 + choice / 12 % 5};
  const auto coordinate = [&] {
    const int whole = next();
    return (whole + next() / 256.0) / 8;
  };
  Pieces pieces;
  constexpr std::size_t most_bytes = 120;
  for (Vec2 reached; at < std::min(bytes.size(), most_bytes);) {
    ControlNet net{{reached}};
    for (int i = next() % 5; i >= 0; --i) net.points.push_back(reached = {coordinate(), coordinate()});
    append_bezier(pieces, net);
  }
  const Contour contour = fit_path(pieces, false, options);
  if (pieces.empty()) return;
  require(!contour.empty(), "a curve gives a path");
  constexpr double measuring = 1e-3;
  const SegmentSet truth(sample_pieces(pieces, measuring * options.tolerance));
  const SegmentSet fitted({contour.begin(), contour.end()});
  const double allowed = (1 + measuring) * options.tolerance;
  for (const Segment& segment : contour)
    require(truth.farthest(segment, measuring * allowed, allowed) <= allowed, "the fit stays near the curve");
  for (const Segment& segment : truth.segments())
    require(fitted.farthest(segment, measuring * allowed, allowed) <= allowed, "the fit reaches all of the curve");
}

/// A formula's bounds must hold each of its values.
void bound_formula(const std::string& bytes) {
  const Formula formula(bytes, {{"a", 2}});
  for (const Interval range : {Interval{0, 2}, Interval{-0.7, -0.6}, Interval{1.5, 1.5001}}) {
    const Interval bound = formula.over(range)[0];
    for (const double share : {0.0, 0.3, 1.0}) {
      const Interval value = formula.over({std::lerp(range.low, range.high, share)})[0];
      const double slack = 1e-6 * (1 + value.size());
      require(value.width() != 0 || bound.is_undefined() ||
                  (bound.low <= value.low + slack && value.low <= bound.high + slack),
              "a formula stays within its bounds");
    }
  }
}

}  // namespace

void run_target(std::string_view target, const std::string& bytes) {
  if (target == "fit") return fit_bytes(bytes);
  try {
    if (target == "svg") return convert_bytes(bytes, "/nonexistent/fuzz.svg");
    if (target == "dxf") return convert_bytes(bytes, "/nonexistent/fuzz.dxf");
    if (target == "design") return convert_bytes(bytes, "/nonexistent/fuzz.toml");
    if (target == "formula") return bound_formula(bytes);
    if (target == "profile") return use_profile(bytes);
    if (target == "cl") return read_cl_bytes(bytes);
    require(target == "gcode", "the target exists");
    run_program(bytes);
  } catch (const Error&) {
    return;  // refused, with a message
  }
}

}  // namespace arcpost::fuzz
