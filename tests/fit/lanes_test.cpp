#include "engine/lanes/lanes.hpp"

#include "engine/curves/bezier.hpp"
#include "engine/curves/sample.hpp"
#include "engine/fit/guide.hpp"
#include "engine/fit/ranking.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

/// Every number that the code gives for one random cubic.
std::vector<double> numbers_from(const LaneCode& code, unsigned seed) {
  Random random(seed);
  std::array<double, 8> controls{};
  for (double& value : controls) value = random.between(-30, 30);
  CurveParts parts{};
  parts.from = 0.25;
  parts.to = 0.3 + random.between(0, 0.7);
  parts.count = 1 + random.below(CurveParts::most);
  code.evaluate_cubic(controls.data(), parts);
  code.judge(0.001, parts);
  std::vector<double> numbers;
  for (int i = 0; i < parts.count; ++i)
    numbers.insert(numbers.end(), {parts.ends.x[i], parts.needed[i], parts.first_bulge[i], parts.second_bulge[i]});

  std::vector<Segment> arcs;
  sample_curve(Cubic({Vec2{0, 0}, {10, controls[0]}, {20, controls[1]}, {30, 0}}), 1e-5, arcs);
  Guide guide;
  guide.build(arcs, {}, 0.01, Effort::of(5));
  std::array<std::array<double, walk_batch>, 8> fields{};
  std::array<int, walk_batch> from{};
  for (int& node : from) node = 1 + random.below(6);
  const ArcArrays batch{fields[0].data(), fields[1].data(), fields[2].data(), fields[3].data(), from.data(),
                        fields[4].data(), fields[5].data(), fields[6].data(), fields[7].data()};
  const Leaving circle = leaving(guide.pose(0), arcs.front().curvature());
  code.start_on(guide.nodes(), circle, batch, 0, walk_batch);
  for (const auto walk : {code.walk, code.rough_walk}) {
    walk(guide.nodes(), {0.01, 100}, batch, 0);
    CHECK(batch.reach[0] > from[0] + 1);
    for (const auto& field : fields) numbers.insert(numbers.end(), field.begin(), field.end());
  }
  const PowerRange range = code.follow(guide.nodes(), circle, 0, guide.last(), 0.01);
  CHECK(range.reached == code.reach(guide.nodes(), circle, 0, guide.last(), 0.01));
  numbers.insert(numbers.end(), {static_cast<double>(range.reached), range.low, range.high});
  return numbers;
}

}  // namespace

TEST_CASE("Each processor's vector instructions give the same bits", "[fit]") {
  std::vector<LaneCode> wider{fastest_lanes()};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) wider.push_back(avx2_lanes());
#endif
  for (unsigned seed = 0; seed < 40; ++seed) {
    for (const LaneCode& code : wider) CHECK(numbers_from(code, seed) == numbers_from(portable_lanes(), seed));
  }
}

TEST_CASE("A ranking gives the highest first, and of equals the earliest", "[fit]") {
  Random random(5);
  Ranking ranking;
  for (const int count : {70, 0, 1, 16, 33}) {
    ranking.clear();
    std::vector<std::pair<double, int>> sorted;
    for (int i = 0; i < count; ++i) {
      sorted.emplace_back(random.below(12) / 4.0, i);
      ranking.add({sorted.back().first, i});
    }
    std::ranges::stable_sort(sorted, std::greater(), &std::pair<double, int>::first);
    std::vector<std::pair<double, int>> taken;
    while (const std::optional<Ranking::Entry> top = ranking.take()) taken.emplace_back(top->score, top->index);
    CHECK(taken == sorted);
  }
}

}  // namespace arcpost::test
