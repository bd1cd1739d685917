#include "job/request.hpp"

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <optional>

#include "base/error.hpp"
#include "region/overlay.hpp"

namespace arcpost {

Request::Request(const Options& given) : options(given) {
  for (const auto& [name, value] : options.settings) flags.set(name, value);
  for (const std::string& limit : options.limits) limits.set(limit);
  if (options.jobs < 0) fail("--jobs cannot be {}; give a number of threads, or 0 for all", options.jobs);
}

Profile Request::machine(const Settings& settings, Notes& notes) const {
  if (!settings.has("machine")) notes.assume("machine", "the machine is linuxcnc (--machine)");
  Profile profile = load_profile(settings.text("machine").value_or("linuxcnc"), limits, settings.place("machine"));
  if (const std::optional<std::size_t> tool = settings.over(profile.job).choice("tool"))
    profile.tool.kind = static_cast<Tool>(*tool);
  return profile;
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
