#include "app/commands/request.hpp"

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <optional>

#include "app/read/recognise.hpp"
#include "app/system/files.hpp"
#include "base/error.hpp"
#include "engine/region/overlay.hpp"

namespace arcpost {

Request::Request(const Options& given) : options(given) {
  for (const auto& [name, value] : options.settings) flags.set(name, value);
  if (!options.tools.empty()) flags.set("tools", options.tools.string());
  for (const std::string& limit : options.limits) limits.set(limit);
  limits.may_name_files = options.may_name_files;
  if (options.jobs < 0) fail("--jobs cannot be {}; give a number of threads, or 0 for all", options.jobs);
}

Profile Request::machine(const Settings& settings, Notes& notes) const {
  if (!settings.has("machine")) notes.assume("machine", "the machine is linuxcnc (--machine)");
  Profile profile = load_profile(settings.text("machine").value_or("linuxcnc"), limits, settings.place("machine"));
  if (const std::optional<std::size_t> tool = settings.over(profile.job).choice("tool"))
    profile.tool.kind = static_cast<Head>(*tool);
  return profile;
}

Profile Request::machine_of(LineReader& reader, std::string& start, std::string_view tail, const std::string& name,
                            Notes& notes) const {
  if (flags.has("machine")) return machine(flags, notes);
  std::optional<Recognised> found = recognise_machine(reader, start, tail, limits);
  if (!found && extension_of(name) == ".tap") found = {"mach3", "the file's name ends in .tap"};
  if (!found && extension_of(name) == ".mpf") found = {"sinumerik", "the file's name ends in .mpf"};
  if (!found) return machine(flags, notes);
  Settings settings = flags;
  settings.set("machine", found->machine);
  notes.assume("machine", fmt::format("{}, so the machine is {} (--machine)", found->reason, found->machine));
  return machine(settings, notes);
}

std::string Request::preview(const Scene& scene) const {
  if (draw) return draw(scene);
  return options.preview == PreviewFormat::html ? preview_html(scene) : preview_svg(scene);
}

Result Request::run(const std::function<Result()>& work) const {
  try {
    if (options.jobs == 0 || options.jobs >= tbb::info::default_concurrency()) return work();
    return tbb::task_arena(options.jobs).execute(work);
  } catch (const Tangle& tangle) {
    throw JobError(
        fmt::format("{}; try a slightly different tolerance, or unite the shapes in the drawing", tangle.what()));
  }
}

}  // namespace arcpost
