#include "cam/lower/tools.hpp"

#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost {
namespace {

using SharedCutter = std::shared_ptr<Cutter>;

/// To a tenth of a micrometre, so that 1/8in and 3.175 are one size.
double size_of(const Cutter& cutter) { return std::round(cutter.diameter * 1e4); }

void merge_into(Cutter& known, const CutterUse& use) {
  const Cutter& asked = **use.cutter;
  if (known.diameter > 0 && asked.diameter > 0 && size_of(known) != size_of(asked))
    fail_at(use.path->place,
            "tool {} is {} mm wide for {}, and {} mm elsewhere; give that path a `tool_number` of its own",
            known.number, plain_number(asked.diameter), use.path->title(), plain_number(known.diameter));
  if (!known.name.empty() && !asked.name.empty() && known.name != asked.name)
    fail_at(use.path->place, "tool {} is `{}` for {}, and `{}` elsewhere; give that path a `tool_number` of its own",
            known.number, excerpt(asked.name), use.path->title(), excerpt(known.name));
  if (known.name.empty()) known.name = asked.name;
  if (known.diameter == 0) known.diameter = asked.diameter;
}

/// Finds the tools that fit what a use says. What it leaves unsaid fits any.
class Rack {
 public:
  void add(const SharedCutter& cutter) {
    for (const Key& key :
         std::set<Key>{{cutter->name, size_of(*cutter)}, {cutter->name, 0}, {"", size_of(*cutter)}, {"", 0}})
      fitting_[key].push_back(cutter);
  }
  const std::vector<SharedCutter>& fitting(const Cutter& asked) { return fitting_[{asked.name, size_of(asked)}]; }

 private:
  using Key = std::pair<std::string, double>;
  std::map<Key, std::vector<SharedCutter>> fitting_;
};

}  // namespace

void identify_cutters(const std::vector<CutterUse>& uses, Notes& notes) {
  std::map<int, SharedCutter> numbered;
  std::vector<CutterUse> others;
  for (const CutterUse& use : uses) {
    const int number = (*use.cutter)->number;
    if (number == 0) {
      others.push_back(use);
      continue;
    }
    const SharedCutter& known = numbered.try_emplace(number, std::make_shared<Cutter>(**use.cutter)).first->second;
    merge_into(*known, use);
    *use.cutter = known;
  }
  Rack rack;
  for (const auto& entry : numbered) rack.add(entry.second);
  // Those that say the most come first, so that the rest can find them.
  std::ranges::stable_sort(others, {}, [](const CutterUse& use) {
    return std::pair((*use.cutter)->name.empty(), (*use.cutter)->diameter == 0);
  });
  std::map<std::pair<std::string, double>, SharedCutter> settled;
  for (const CutterUse& use : others) {
    const Cutter asked = **use.cutter;
    SharedCutter& cutter = settled[{asked.name, size_of(asked)}];
    if (!cutter) {
      const std::size_t fitting = rack.fitting(asked).size();
      if (fitting > 1)
        notes.warn(NoteKind::setting,
                   fmt::format("{} could mean any of {} tools, so it gets one of its own; give it a `tool_number`",
                               use.path->title(), fitting),
                   use.path->pieces.front().start());
      cutter = fitting == 1 ? rack.fitting(asked).front() : std::make_shared<Cutter>(asked);
      if (fitting != 1) rack.add(cutter);
      if (cutter->number > 0 && asked.name.empty() && asked.diameter == 0)
        notes.warn(
            NoteKind::setting,
            fmt::format("{} names no tool, and is cut with tool {}; if it needs another, give it a `tool_number`",
                        use.path->title(), cutter->number),
            use.path->pieces.front().start());
    }
    *use.cutter = cutter;
  }
}

std::vector<Cutter> number_cutters(std::vector<Cut>& cuts) {
  std::set<int> taken;
  bool has_several = false;
  for (const Cut& cut : cuts) {
    taken.insert(cut.setup.cutter->number);
    has_several = has_several || cut.setup.cutter != cuts.front().setup.cutter;
  }
  std::vector<Cutter> given;
  std::map<std::shared_ptr<const Cutter>, std::shared_ptr<const Cutter>> renumbered;
  int next = 0;
  for (Cut& cut : cuts) {
    if (!has_several || cut.setup.cutter->number > 0) continue;
    std::shared_ptr<const Cutter>& known = renumbered[cut.setup.cutter];
    if (!known) {
      while (taken.contains(++next)) continue;
      given.push_back(*cut.setup.cutter);
      given.back().number = next;
      known = std::make_shared<const Cutter>(given.back());
    }
    cut.setup.cutter = known;
  }
  return given;
}

}  // namespace arcpost
