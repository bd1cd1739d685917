#include <fmt/format.h>

#include "base/text.hpp"
#include "model/machine/fields.hpp"
#include "model/machine/profile.hpp"

namespace arcpost {
namespace {

std::string in_quotes(std::string_view text) {
  return '"' + replace_all(replace_all(replace_all(std::string(text), "\\", "\\\\"), "\"", "\\\""), "\n", " ") + '"';
}

struct FieldPrinter {
  std::string operator()(const bool* member) const { return *member ? "true" : "false"; }
  std::string operator()(const double* member) const { return plain_number(*member, 9); }
  std::string operator()(const std::string* member) const { return in_quotes(*member); }
  std::string operator()(const WholeField& whole) const { return std::to_string(*whole.member); }
  std::string operator()(const ChoiceField& choice) const {
    return in_quotes(split(choice.words, " ").at(choice.get(choice.member)));
  }

  template <typename Item>
  std::string operator()(const std::vector<Item>* member) const {
    std::vector<std::string> items;
    for (const Item& item : *member) items.push_back((*this)(&item));
    return "[" + join(items, ", ") + "]";
  }
};

}  // namespace

std::string_view verification(const Profile& profile) {
  switch (profile.verified) {
    case Verified::interpreter: return "tested on its real interpreter";
    case Verified::source: return "built from the firmware's source";
    case Verified::manual: return "built from manuals, in part unconfirmed";
    default: return "a user's own profile";
  }
}

std::string profile_text(const Profile& profile) {
  std::string text = fmt::format(
      "# {}: {}. Nothing has run on a real machine.\n# Lengths are in mm. For a short profile of your own, write "
      "`extends = {}` and only the keys that differ.\nformat = {}\n",
      profile.name, verification(profile), in_quotes(profile.name), profile_format);
  Profile copy = profile;
  std::string_view section;
  for (const Field& field : fields_of(copy)) {
    if (field.key == "name" || field.key == "verified") continue;  // a changed copy is no longer this profile
    if (field.section != section) text += fmt::format("\n[{}]\n", field.section);
    section = field.section;
    const auto* choice = std::get_if<ChoiceField>(&field.member);
    const std::string choices = choice != nullptr ? fmt::format(" ({})", replace_all(choice->words, " ", ", ")) : "";
    text += fmt::format("{:<30} # {}{}\n", fmt::format("{} = {}", field.key, std::visit(FieldPrinter{}, field.member)),
                        field.help, choices);
  }
  text += "\n[errors]  # the controller's own number for each kind of problem\n";
  for (const auto& [key, number] : profile.errors) text += fmt::format("{} = {}\n", key, in_quotes(number));
  text += "\n[job]  # defaults for every job on this machine, such as feed = 800\n";
  for (const auto& [key, value] : profile.job_text) text += fmt::format("{} = {}\n", key, in_quotes(value));
  return text;
}

}  // namespace arcpost
