// What the tool meets: each move against the stock that the moves before it have left.
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// The top of the stock at a point, after the first `count` moves. A sloping move counts where it is lowest in reach.
double top_at(const std::vector<Motion>& motions, std::size_t count, Vec2 point, double radius) {
  double top = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Motion& motion = motions[i];
    if (motion.rapid || std::min(motion.from.z, motion.to.z) >= top) continue;
    const bool is_upright = !motion.cuts_sideways();
    if ((is_upright ? distance(motion.to.xy(), point) : motion.distance_to(point)) > radius) continue;
    if (is_upright || motion.from.z == motion.to.z) top = std::min(motion.from.z, motion.to.z);
    const int steps =
        is_upright || motion.from.z == motion.to.z ? 0 : 2 + static_cast<int>(2 * motion.length() / radius);
    for (int step = 0; steps > 0 && step <= steps; ++step) {
      const Vec3 at = motion.at(static_cast<double>(step) / steps);
      if (distance(at.xy(), point) <= radius) top = std::min(top, at.z);
    }
  }
  return top;
}

}  // namespace

TEST_CASE("No move bites deeper than a step, and a ramping tool never plunges into stock", "[operations]") {
  for (unsigned seed = 0; seed < cases(60); ++seed) {
    Random random(seed);
    const std::string entry = random.pick({"plunge", "ramp", "helix"});
    const std::string stock =
        random.pick({"", "", " stock_to_leave=0.3 finish_pass=on", " stock_to_leave=4 finish_pass=on"});
    const std::string settings = fmt::format(
        "tool_diameter=4 side=auto order=auto depth=6 step_down=1.5 ramp_angle=10 lead_in={} lead_out={} tabs={} "
        "tab_height=3.5 entry={}{}",
        random.pick({0, 5}), random.pick({0, 5}), random.pick({0, 3}), entry, stock);
    const Vec2 size{random.between(40, 80), random.between(30, 50)};
    const std::string design = rectangle({}, size) + one_path("{type='circle', centre=[15,15], radius=9}");
    CAPTURE(seed, settings);
    const Workspace folder;
    Options options = with(settings);
    options.against = folder.write("a.toml", design);
    const std::string program = convert(options.against, options).output;
    CHECK_HAS(check_text(program, options).summary, "passes on");
    const std::vector<Motion> motions = motions_in(program);
    double deepest_bite = 0;
    double deepest_plunge = 0;
    for (std::size_t i = 0; i < motions.size(); ++i) {
      for (const double fraction : {0.5, 1.0}) {
        const Vec3 at = motions[i].at(fraction);
        const double bite = top_at(motions, i, at.xy(), 2) - at.z;
        deepest_bite = std::max(deepest_bite, bite);
        if (!motions[i].cuts_sideways()) deepest_plunge = std::max(deepest_plunge, bite);
      }
    }
    CHECK(deepest_bite <= 1.501);
    if (entry != "plunge") CHECK(deepest_plunge <= 0.001);
  }
}

TEST_CASE("A cut through the same slot spares the tab too", "[operations]") {
  const std::string job = "tool_diameter=3 side=outside depth=6 tab_height=2";
  const std::string first = rectangle({0, 0}, {40, 20}, "tabs=4");
  const std::vector<Motion> motions =
      motions_in(convert_text("a.toml", first + rectangle({0, 23.5}, {70, 40}, "tabs=1"), job).output);
  double bridge = 0;
  for (int step = 0; step < 400; ++step)
    bridge += top_at(motions, motions.size(), {0.1 * step, 21.75}, 1.5) == -4 ? 0.1 : 0;
  CHECK(bridge == Approx(5).margin(0.2));
  CHECK_HAS(convert_text("a.toml", first + rectangle({0, 23.5}, {70, 40}), job).summary, "runs through the tab");
  const Result slit =
      convert_text("a.toml",
                   one_path("{type='line', to=[200,0]}, {type='line', to=[200,10]}, {type='line', to=[30,10]}, "
                            "{type='line', to=[30,13.5]},"
                            "{type='line', to=[170,13.5]}, {type='line', to=[170,23]}, {type='line', to=[0,23]}",
                            "closed=true\ntabs=4"),
                   job);
  const std::vector<Motion> moves = motions_in(slit.output);
  for (const Motion& move : moves) {
    if (move.cuts_sideways() && move.to.z == -4) CHECK(top_at(moves, moves.size(), move.at(0.5).xy(), 1.5) == -4);
  }
}

TEST_CASE("Paths that share a cut must share its settings", "[operations]") {
  const std::string pair = rectangle({0, 0}, {20, 20}) + rectangle({22, 0}, {42, 20}, "step_down=1");
  CHECK_HAS(error_of<JobError>([&] { convert_text("a.toml", pair, "tool_diameter=3 side=outside depth=6"); }),
            "one cut goes round both");
  CHECK(report_of(convert_text("a.toml", pair, "tool_diameter=1 side=outside depth=6"))["paths"] == 2);
}

TEST_CASE("A torch pierces in the waste, after tabs and in small holes too", "[operations]") {
  const std::string svg =
      "<svg width='40mm' height='40mm' viewBox='0 0 40 40'><rect width='40' height='40'/><circle cx='20' cy='20' "
      "r='3'/></svg>";
  const std::vector<Motion> motions =
      motions_in(convert_text("a.svg", svg, "tool=torch kerf=1.2 lead_in=4 tabs=4").output);
  int pierces = 0;
  for (std::size_t i = 1; i < motions.size(); ++i) {
    if (!motions[i - 1].rapid || motions[i].rapid) continue;
    const Vec2 at = motions[i].from.xy() - Vec2{20, 20};
    CHECK((norm(at) < 0.5 || std::max(std::abs(at.x), std::abs(at.y)) > 24.5));
    ++pierces;
  }
  CHECK(pierces == 6);
  // Only the outline's first lead is an arc. Those after tabs leave the tab its width.
  for (std::size_t i = 3; i + 1 < motions.size(); ++i) {
    const bool is_after_tab = motions[i - 1].rapid && !motions[i].rapid && motions[i].sweep == 0;
    if (is_after_tab) CHECK(motions[i].distance_to(motions[i - 1].from.xy()) == Approx(1.2 + 0.5).margin(0.001));
  }
  CHECK(std::count_if(motions.begin(), motions.end(), [](const Motion& cut) {
          return !cut.rapid && cut.length() > 6 && cut.length() < 7 && cut.sweep != 0;
        }) == 1);
}

TEST_CASE("A finished hole is cut before the outline round it", "[operations]") {
  const std::string design = rectangle({0, 0}, {40, 40}) +
                             rectangle({10, 10}, {20, 20}, "side='inside'\nstock_to_leave=0.2\nfinish_pass=true");
  const std::vector<Motion> cuts = cuts_in(convert_text("a.toml", design, "tool_diameter=3 depth=6 order=auto").output);
  REQUIRE(cuts.size() == 12);
  CHECK(cuts[0].length() == Approx(6.6));
  CHECK(cuts[4].length() == Approx(7));
  CHECK(cuts[8].length() == Approx(40));
}

TEST_CASE("A fill and its stroke are one outline, not a ring", "[operations]") {
  for (unsigned seed = 0; seed < cases(40); ++seed) {
    Random random(seed);
    const double radius = random.between(3, 30);
    const double handle = 0.5523 * radius;
    const std::string svg = fmt::format(
        "<svg width='80mm' height='80mm' viewBox='0 -80 80 80'><circle cx='{2}' r='{3}' fill='red'/>"
        "<path d='M{0} 0C{0} {1} {1} {0} 0 {0}S-{0} {1} -{0} 0S-{1} -{0} 0 -{0}S{0} -{1} {0} 0Z'/></svg>",
        radius, handle, random.between(0, 0.003), radius + random.between(-0.005, 0.005));
    CAPTURE(svg);
    const Result result = convert_text("a.svg", svg, "tool_diameter=3 side=auto");
    CHECK_FALSE(contains(result.summary, "the tool cannot"));
    CHECK(deviation(cuts_in(result.output), {ellipse_shape({}, {radius + 1.5, radius + 1.5})}) < 0.02);
  }
}

TEST_CASE("Sides alternate through hundreds of rings", "[operations]") {
  std::string design;
  for (int ring = 1; ring <= 700; ++ring)
    design += one_path(fmt::format("{{type='circle', centre=[0,0], radius={}}}", ring));
  for (const Motion& cut : cuts_in(convert_text("a.toml", design, "kerf=0.2").output)) {
    const double radius = norm(cut.to.xy());
    CHECK(radius - std::round(radius) == Approx(std::lround(radius) % 2 == 0 ? 0.1 : -0.1).margin(1e-4));
  }
}

TEST_CASE("Likely mistakes are named", "[operations]") {
  const std::string plate = rectangle({0, 0}, {40, 40}) + rectangle({10, 10}, {20, 20}, "layer='holes'");
  const auto summary = [](const std::string& design, const std::string& settings) {
    return convert_text("a.toml", design, "tool_diameter=3 depth=2 " + settings).summary;
  };
  CHECK_HAS(summary(plate, "side=auto layer=holes"), "give --side inside");
  const std::string holes_alone =
      fmt::format("import=[{{file='{}', layer='holes'}}]", source("samples/bracket.dxf").string());
  CHECK_HAS(summary(holes_alone, "side=auto"), "give --side inside");
  CHECK_HAS(summary(plate, "side=auto"), "may then be loose");
  for (const char* settings : {"side=inside layer=holes", "side=auto order=auto", "side=auto tabs=2"})
    CHECK_FALSE(contains(summary(plate, settings), "warning"));
  const std::string ajar = one_path("{type='line', to=[40,0]}, {type='line', to=[40,40]}, {type='line', to=[0,0.05]}");
  CHECK_HAS(summary(ajar, "side=auto"), "give --join 0.06");
  CHECK_HAS(summary(ajar, "side=auto"), "closed = true");
  CHECK_HAS(summary(ajar, "tabs=4"), "there are no tabs");
  CHECK_HAS(summary(plate, "output_units=inch feed=40in/min"), "in inches: --tool-diameter 3, --depth 2;");
  CHECK_HAS(summary(plate, "step_down=0.5 passes=2"), "3 mm wide, 2 mm deep, 4 passes at 600 mm/min");
}

TEST_CASE("With Z0 on the bed, every height is the thickness higher", "[operations]") {
  const std::string machine = GENERATE("grbl", "linuxcnc");
  const std::string paths = one_path("{type='circle', centre=[20,20], diameter=4}", "operation='drill'\npeck=2") +
                            rectangle({0, 0}, {40, 40}, "side='outside'\ntabs=2\nstep_down=3");
  const std::string job = "[job]\ntool_diameter=4\ndepth=6\nmachine='" + machine + "'\n[stock]\nthickness=6\n";
  const Trial on_bed("a.toml", job + "zero='bed'\n" + paths, "");
  const Result result = on_bed.converted();
  CHECK(result.warnings.empty());
  CHECK_HAS(result.output, "zero height - the bed");
  CHECK_HAS(on_bed.checked(result.output).summary, "passes on");
  const std::string from_top = convert_text("a.toml", job + paths).output;
  CHECK(!on_bed.checked(from_top).passed);
  if (machine == "linuxcnc") {
    CHECK_HAS(result.output, "Z0 R7 Q2");
    return;
  }
  const std::vector<Motion> raised = motions_in(result.output);
  const std::vector<Motion> plain = motions_in(from_top);
  REQUIRE(raised.size() == plain.size());
  for (std::size_t i = 0; i < plain.size(); ++i) CHECK(norm(raised[i].to - plain[i].to - Vec3{0, 0, 6}) < 1e-9);
}

TEST_CASE("The stock's thickness bounds depths and carries the tabs", "[operations]") {
  const std::string square = rectangle({0, 0}, {40, 40}, "side='outside'\ntool_diameter=4");
  CHECK_HAS(convert_text("a.toml", square, "stock_thickness=6 depth=9").warnings, "goes 3 mm into the bed");
  CHECK_HAS(error_of([&] { convert_text("a.toml", square, "stock_zero=bed"); }), "--stock-thickness");
  const Result tabbed = convert_text("a.toml", square, "stock_thickness=6 depth=6.5 tabs=2 tab_height=1");
  CHECK(tabbed.warnings.empty());
  CHECK_HAS(tabbed.output, "Z-5\n");
}

TEST_CASE("A part that is held down may be cut out first", "[operations]") {
  const Trial trial("a.toml", rectangle({0, 0}, {40, 40}) + rectangle({10, 10}, {30, 30}),
                    "side=auto tool_diameter=4 depth=3");
  CHECK_HAS(trial.converted().warnings, "may then be loose");
  const Result held = trial.converted("stock_held=on");
  CHECK(held.warnings.empty());
  CHECK(trial.checked(held.output, "stock_held=on").passed);
  CHECK(!trial.checked(held.output).passed);
}

}  // namespace arcpost::test
