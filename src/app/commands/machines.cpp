#include <fmt/format.h>

#include "arcpost/arcpost.hpp"
#include "model/machine/profile.hpp"

namespace arcpost {

std::string machines(const std::string& name) {
  if (!name.empty()) return profile_text(load_profile(name, Limits()));
  std::string table;
  for (const std::string& machine : built_in_machines()) {
    const Profile profile = load_profile(machine, Limits());
    table += fmt::format("{:<16}{:<9}{}; {}\n", machine, head_names.at(static_cast<std::size_t>(profile.tool.kind)),
                         profile.description, verification(profile));
  }
  return table +
         "\nNothing has run on a real machine. `arcpost machines NAME` prints a profile to start your own from.\n";
}

}  // namespace arcpost
