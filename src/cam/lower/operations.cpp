#include "cam/lower/operations.hpp"

#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/lower/steps.hpp"
#include "cam/lower/tools.hpp"
#include "cam/lower/unobeyed.hpp"

namespace arcpost {

namespace {

MachineFacts facts_of(const Profile& profile) {
  return {.head = profile.tool.kind,
          .moves_z = profile.moves_z(),
          .full_power = profile.tool.full_power,
          .has_table = profile.tool.kind == Head::torch && !profile.torch.table_feed.empty(),
          .slows_small_holes = mentions(profile.torch.small_hole_on, "{percent}"),
          .can_touch_off = !profile.torch.touch_off.empty(),
          .has_inline_power = profile.tool.power_on_moves ||
                              (profile.tool.power_inline && mentions(profile.tool.laser_on, " S{speed}")),
          .acceleration = profile.limits.acceleration};
}

/// An operation before its settings are read.
struct Draft {
  /// For each table whose paths the operation has. They all say the same, each in its own place.
  std::vector<SettingSources> tables{};
  std::vector<std::uint32_t> paths{};
};

std::vector<Draft> group_paths(const Job& job, const Settings& flags) {
  std::vector<Draft> drafts;
  std::map<const Settings*, std::size_t> by_table;
  std::map<std::string, std::size_t> by_values;
  for (std::uint32_t i = 0; i < job.design.paths.size(); ++i) {
    const Settings* own = job.design.paths[i].settings.get();
    const auto [known, is_new] = by_table.try_emplace(own);
    if (is_new) {
      SettingSources sources{flags, own != nullptr ? *own : Settings(), job.design.job, job.profile.job};
      known->second = by_values.try_emplace(sources.merged().signature(), drafts.size()).first->second;
      if (known->second == drafts.size()) drafts.emplace_back();
      drafts[known->second].tables.push_back(std::move(sources));
    }
    drafts[known->second].paths.push_back(i);
  }
  return drafts;
}

CutSettings lower_draft(const Draft& draft, Job& job, SettingAudit& audit) {
  const SettingSources& sources = draft.tables.front();
  const MachineFacts facts = facts_of(job.profile);
  const Settings given = sources.merged();
  const std::string wanted = given.text("operation").value_or(kind_names().front());
  std::optional<CutSettings> cut;
  for_each_kind([&]<typename Kind>(const Kind&) {
    if (Kind::name != wanted) return;
    const std::vector<std::string> declared = settings_obeyed(Kind::obeys);
    SettingReader in(sources, declared, facts, job.design.notes);
    in.has_open_paths = std::ranges::any_of(draft.paths, [&](std::uint32_t i) { return !job.design.paths[i].closed; });
    in.read("operation");
    lower_tool(in, cut.emplace());
    cut->how = Kind::lower(in, *cut);
    const SettingAudit::Use use{declared, in.names_read()};
    for (const SettingSources& table : draft.tables) audit.add(table, use);
  });
  if (!cut) {
    const Place place = given.place("operation");
    fail_at(place, "{} cannot be `{}`; {}", place.file.empty() ? "--operation" : "`operation`", excerpt(wanted),
            suggestion(wanted, kind_names()));
  }
  return *cut;
}

/// The kind, and whichever of a name, a layer or a colour all the paths share.
std::string name_for(const std::vector<std::uint32_t>& members, const CutSettings& cut,
                     const std::vector<Path>& paths) {
  for (std::string Path::*label : {&Path::name, &Path::layer, &Path::color}) {
    const std::string& first = paths[members.front()].*label;
    if (!first.empty() && std::ranges::all_of(members, [&](std::uint32_t i) { return paths[i].*label == first; }))
      return fmt::format("{} {}", cut.kind_name(), first);
  }
  return std::string(cut.kind_name());
}

}  // namespace

PathSettings fit_settings(const Design& design, const Settings& flags) {
  std::map<const Settings*, std::shared_ptr<const CutSettings>> known;
  PathSettings by_path;
  for (const Path& path : design.paths) {
    std::shared_ptr<const CutSettings>& settings = known[path.settings.get()];
    if (!settings) {
      const SettingSources sources{
          .flags = flags, .own = path.settings ? *path.settings : Settings(), .job = design.job};
      const MachineFacts any_machine;
      Notes unused;
      SettingReader in(sources, settings_obeyed(Profiling::obeys), any_machine, unused);
      CutSettings cut{.fit = {.tolerance = in.number("tolerance", default_tolerance)}};
      lower_fit(in, cut);
      settings = std::make_shared<const CutSettings>(std::move(cut));
    }
    by_path.push_back(settings);
  }
  return by_path;
}

void lower_operations(Job& job, const Settings& flags) {
  const std::vector<Path>& paths = job.design.paths;
  std::vector<Draft> drafts = group_paths(job, flags);
  std::vector<CutSettings> lowered;
  lowered.reserve(drafts.size());
  std::vector<ToolUse> uses;
  SettingAudit audit;
  for (const Draft& draft : drafts)
    uses.push_back({&lowered.emplace_back(lower_draft(draft, job, audit)).tool, &paths[draft.paths.front()]});
  job.unobeyed = audit.warnings(facts_of(job.profile));
  job.tools = identify_tools(uses, job.design.notes);
  job.by_path.resize(paths.size());
  for (OperationId id = 0; id < drafts.size(); ++id) {
    lowered[id].operation = id;
    const auto settings = std::make_shared<const CutSettings>(std::move(lowered[id]));
    for (const std::uint32_t path : drafts[id].paths) job.by_path[path] = settings;
    job.operations.push_back({name_for(drafts[id].paths, *settings, paths), std::move(drafts[id].paths), settings});
  }
}

}  // namespace arcpost
