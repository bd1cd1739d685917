#include "cam/lower/tools.hpp"

#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost {
namespace {

using SharedTool = std::shared_ptr<Tool>;

/// To a tenth of a micrometre, so that 1/8in and 3.175 are one size.
double size_of(const Tool& cutter) { return std::round(cutter.diameter * 1e4); }

void merge_into(Tool& known, const ToolUse& use) {
  const Tool& asked = **use.cutter;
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
  void add(const SharedTool& cutter) {
    for (const Key& key :
         std::set<Key>{{cutter->name, size_of(*cutter)}, {cutter->name, 0}, {"", size_of(*cutter)}, {"", 0}})
      fitting_[key].push_back(cutter);
  }
  const std::vector<SharedTool>& fitting(const Tool& asked) { return fitting_[{asked.name, size_of(asked)}]; }

 private:
  using Key = std::pair<std::string, double>;
  std::map<Key, std::vector<SharedTool>> fitting_;
};

}  // namespace

void identify_tools(const std::vector<ToolUse>& uses, Notes& notes) {
  std::map<int, SharedTool> numbered;
  std::vector<ToolUse> others;
  for (const ToolUse& use : uses) {
    const int number = (*use.cutter)->number;
    if (number == 0) {
      others.push_back(use);
      continue;
    }
    const SharedTool& known = numbered.try_emplace(number, std::make_shared<Tool>(**use.cutter)).first->second;
    merge_into(*known, use);
    *use.cutter = known;
  }
  Rack rack;
  for (const auto& entry : numbered) rack.add(entry.second);
  // Those that say the most come first, so that the rest can find them.
  std::ranges::stable_sort(others, {}, [](const ToolUse& use) {
    return std::pair((*use.cutter)->name.empty(), (*use.cutter)->diameter == 0);
  });
  std::map<std::pair<std::string, double>, SharedTool> settled;
  for (const ToolUse& use : others) {
    const Tool asked = **use.cutter;
    SharedTool& cutter = settled[{asked.name, size_of(asked)}];
    if (!cutter) {
      const std::size_t fitting = rack.fitting(asked).size();
      if (fitting > 1)
        notes.warn(NoteKind::setting,
                   fmt::format("{} could mean any of {} tools, so it gets one of its own; give it a `tool_number`",
                               use.path->title(), fitting),
                   use.path->pieces.front().start());
      cutter = fitting == 1 ? rack.fitting(asked).front() : std::make_shared<Tool>(asked);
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

std::vector<Tool> number_tools(std::vector<Cut>& cuts) {
  std::set<int> taken;
  bool has_several = false;
  for (const Cut& cut : cuts) {
    taken.insert(cut.setup.cutter->number);
    has_several = has_several || cut.setup.cutter != cuts.front().setup.cutter;
  }
  std::vector<Tool> given;
  std::map<std::shared_ptr<const Tool>, std::shared_ptr<const Tool>> renumbered;
  int next = 0;
  for (Cut& cut : cuts) {
    if (!has_several || cut.setup.cutter->number > 0) continue;
    std::shared_ptr<const Tool>& known = renumbered[cut.setup.cutter];
    if (!known) {
      while (taken.contains(++next)) continue;
      given.push_back(*cut.setup.cutter);
      given.back().number = next;
      known = std::make_shared<const Tool>(given.back());
    }
    cut.setup.cutter = known;
  }
  return given;
}

}  // namespace arcpost
