#include "support/drawings.hpp"
#include "support/random_job.hpp"

namespace arcpost::test {

namespace {

using Motions = std::vector<Motion>;

/// As LinuxCNC runs the program, with heights from the top of the stock. The machine's Z0 is high above the work.
Motions run_on_rs274(const std::string& program, double top_z) {
  constexpr double travel = 100;
  const Interpreted run = interpret(fmt::format("G21\nG10 L2 P1 Z{}\n", -travel) + program.substr(program.find('G')),
                                    "T1 P1\nT2 P2\nT3 P3\n");
  CAPTURE(run.message);
  REQUIRE(run.accepted);
  Motions motions = run.motions;
  for (Motion& motion : motions) {
    motion.from.z += travel - top_z;
    motion.to.z += travel - top_z;
  }
  return motions;
}

/// Writes moves out plainly. Where one does not start at the end of the last, the tool goes there over the top.
std::string program_of(const Motions& motions, double top_z) {
  std::string program = "G21 G90 G17 F500\n";
  const Motion* last = nullptr;
  for (const Motion& motion : motions) {
    const bool changes = last == nullptr || last->tool != motion.tool;
    const bool jumps = changes || norm(last->to - motion.from) > 1e-9;
    if (jumps) program += fmt::format("G0 Z{}\n", top_z + 9);
    if (changes) program += fmt::format("T{} M6\nM3 S9000\n", motion.tool);
    if (jumps)
      program += fmt::format("G0 X{:.5f} Y{:.5f}\nG1 Z{:.5f}\n", motion.from.x, motion.from.y, top_z + motion.from.z);
    program += fmt::format("G{} X{:.5f} Y{:.5f} Z{:.5f}",
                           motion.rapid ? 0 : (motion.sweep == 0 ? 1 : (motion.sweep < 0 ? 2 : 3)), motion.to.x,
                           motion.to.y, top_z + motion.to.z);
    if (motion.sweep != 0)
      program += fmt::format(" I{:.5f} J{:.5f}", motion.centre.x - motion.from.x, motion.centre.y - motion.from.y);
    program += '\n';
    last = &motion;
  }
  return program + fmt::format("G0 Z{}\nM2\n", top_z + 9);
}

Motions with_tools_swapped(Motions motions, Random& random) {
  const int other = std::ranges::count(motions, 3, &Motion::tool) > 0 ? 2 + random.below(2) : 2;
  for (Motion& motion : motions) motion.tool = motion.tool == 1 ? other : (motion.tool == other ? 1 : motion.tool);
  return motions;
}

const Motion& any_cut(const Motions& motions, Random& random) {
  for (;;) {
    const Motion& motion = motions[random.below(static_cast<int>(motions.size()))];
    if (!motion.rapid && motion.to.z < 0 && (motion.from.z == motion.to.z || motion.tool == 3)) return motion;
  }
}

/// The last pass of one operation goes deeper.
Motions deepened(Motions motions, Random& random) {
  const int operation = any_cut(motions, random).operation;
  double bottom = 0;
  for (const Motion& motion : motions) bottom = std::min(bottom, motion.operation == operation ? motion.to.z : 0);
  for (Motion& motion : motions) {
    for (Vec3* end : {&motion.from, &motion.to}) end->z -= motion.operation == operation && end->z == bottom ? 0.5 : 0;
  }
  return motions;
}

/// One operation loses its moves along one level, or a drill one of its pecks.
/// It is not the level over the tabs, as a higher tab spoils nothing.
Motions with_a_pass_dropped(Motions motions, const RandomJob& job, Random& random) {
  Motion lost = any_cut(motions, random);
  while (job.is_over_tabs(lost.to.z)) lost = any_cut(motions, random);
  std::erase_if(motions, [&](const Motion& motion) {
    return motion.operation == lost.operation && std::min(motion.from.z, motion.to.z) == lost.to.z;
  });
  return motions;
}

/// The last operation, which frees the plate, changes places with the last one inside the plate.
Motions with_a_late_cut(Motions motions, const RandomJob& job) {
  const auto last_inside = std::find_if(motions.rbegin(), motions.rend(), [&](const Motion& motion) {
    return !motion.rapid && motion.to.z < 0 && job.is_on_the_plate(motion.to.xy());
  });
  const int late = last_inside->operation;
  std::stable_partition(motions.begin(), motions.end(), [&](const Motion& motion) { return motion.operation != late; });
  return motions;
}

}  // namespace

TEST_CASE("Random jobs of three tools come out whole, and check fails each spoiled program", "[rs274]") {
  std::size_t dropped = 0;
  std::size_t late = 0;
  // A build that runs few cases goes on until one has a part that comes free.
  for (unsigned seed = 0; seed < cases(24) || (late == 0 && seed < 24); ++seed) {
    const RandomJob job(seed);
    const Trial trial("job.toml", job.design, "");
    const Result result = trial.converted();
    CAPTURE(seed, result.warnings, job.design);
    const Motions motions = run_on_rs274(result.output, job.top_z);
    CHECK(job.fault_of(motions) == "");  // NOLINT(readability-container-size-empty): so a failure shows the fault
    CHECK(!contains(result.warnings, "loose"));
    CHECK_HAS(trial.checked(result.output).summary, "passes on");
    const auto verdict_on = [&](const Motions& moves) { return trial.checked(program_of(moves, job.top_z)).summary; };
    CHECK_HAS(verdict_on(motions), "passes on");

    Random random(seed);
    CHECK_HAS(verdict_on(with_tools_swapped(motions, random)), "is made with tool");
    CHECK_HAS(verdict_on(deepened(motions, random)), "FAILS");
    // The pass before a thin last one may be dropped at no harm, so the heights say which drops spoil the job.
    for (int attempt = 0; attempt < 3; ++attempt) {
      const Motions fewer = with_a_pass_dropped(motions, job, random);
      const std::string fault = job.fault_of(run_on_rs274(program_of(fewer, job.top_z), job.top_z));
      if (fault.empty()) continue;
      CAPTURE(fault);
      CHECK_HAS(verdict_on(fewer), "FAILS");
      ++dropped;
    }
    if (!job.comes_free) continue;
    CHECK_HAS(verdict_on(with_a_late_cut(motions, job)), "has set it free");
    ++late;
  }
  CHECK(dropped >= cases(24));
  CHECK(late > 0);
}

}  // namespace arcpost::test
