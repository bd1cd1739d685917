#include <algorithm>

#include "app/system/files.hpp"
#include "base/embedded.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "model/design/settings_table.hpp"
#include "model/machine/codes.hpp"
#include "model/machine/fields.hpp"
#include "model/machine/profile.hpp"

namespace arcpost {
namespace {

/// Reads one key into its member.
struct FieldReader {
  const TomlTable& table;
  const Field& field;

  void operator()(bool* member) const { *member = table.flag(field.key); }
  void operator()(const WholeField& whole) const { *whole.member = table.whole(field.key, whole.least, whole.most); }

  void operator()(double* member) const {
    *member = table.number(field.key);
    const bool divides = field.section == "limits" ? field.key != "feed"
                                                   : field.key.ends_with("est_radius") || field.key == "full_power" ||
                                                         field.key == "top_speed";
    constexpr double least = 1e-6;
    constexpr double most = 1e9;
    if (*member < (divides ? least : 0) || *member > most)
      fail("`{}` is {}; give a number from {} to {:.0f}", field.key, *member, divides ? "0.000001" : "0", most);
  }

  void operator()(std::string* member) const {
    *member = table.text(field.key);
    if (field.key == "unconfirmed") {
      for (const std::string_view word : split(*member, " \n")) {
        const std::vector<std::string> kinds = fault_names();
        if (std::ranges::count(kinds, word) == 0)
          fail("there is no kind of problem `{}`; {}", excerpt(word), suggestion(word, kinds));
      }
    } else if (field.section == "codes" && field.key != "letters") {
      parse_codes(*member);
    }
    if (field.section != "codes") check_line(*member);
  }

  void operator()(Lines* member) const {
    member->clear();
    for (const std::string& text : table.texts(field.key)) {
      for (const std::string_view line : split(text, "\n")) check_line(member->emplace_back(line));
    }
  }

  void operator()(std::vector<double>* member) const {
    *member = table.numbers(field.key);
    if (!member->empty() && (member->size() != 2 || member->front() > member->back()))
      fail("`{}` is a range; write [least, most]", field.key);
  }

  void operator()(const ChoiceField& choice) const {
    const std::vector<std::string_view> words = split(choice.words, " ");
    choice.set(choice.member, static_cast<int>(table.choice(field.key, {words.begin(), words.end()})));
  }

  void check_line(const std::string& line) const {
    if (std::any_of(line.begin(), line.end(), [](char c) { return c >= 0 && c < ' ' && c != '\t'; }))
      fail("`{}` holds a line break or a control character; remove it", field.key);
    if (field.section.empty() || field.section == "text" || field.key == "caution") return;
    const std::vector<std::string> known = placeholders_of(field.key);
    for (std::size_t open = line.find('{'); open != std::string::npos; open = line.find('{', open + 1)) {
      const std::string word = line.substr(open + 1, line.find('}', open) - open - 1);
      if (std::find(known.begin(), known.end(), word) == known.end())
        fail("`{}` cannot use {{{}}}; {}", field.key, excerpt(word), suggestion(word, known));
    }
  }
};

void read_section(const TomlTable& table, std::string_view section, const std::vector<Field>& fields,
                  std::vector<std::string> keys) {
  for (const Field& field : fields) {
    if (field.section == section) keys.emplace_back(field.key);
  }
  table.allow_only(keys);
  for (const Field& field : fields) {
    if (field.section == section && table.has(field.key))
      with_place([&] { return table.place(field.key); }, [&] { std::visit(FieldReader{table, field}, field.member); });
  }
}

void read_job(const TomlTable& job, Profile& profile) {
  std::vector<std::string> names;
  for (const SettingSpec& spec : setting_specs()) {
    const bool is_for_machine = (spec.uses & (for_fitting | for_cutting | for_writing)) != 0 &&
                                std::string_view(spec.name) != "machine" && spec.kind != SettingKind::points;
    if (is_for_machine) names.emplace_back(spec.name);
  }
  job.allow_only(names);
  profile.job = read_settings(job, names, 1).over(profile.job);
  for (const std::string& key : job.keys()) profile.job_text[key] = job.spelled(key);
}

Profile load(const std::string& machine, const std::filesystem::path& folder, const Limits& limits, const Place& place,
             int depth);

Profile parse(std::string bytes, const std::filesystem::path& file, const Limits& limits, int depth) {
  const toml::table parsed = parse_toml(std::move(bytes), file.string());
  const TomlTable top(parsed, file.string());
  top.check_format(profile_format);
  constexpr int longest_chain = 16;
  if (depth > longest_chain)
    fail_at(top.place("extends"), "profiles extend each other in a ring; let one extend a built-in profile");
  Profile profile = top.has("extends")
                        ? load(top.text("extends"), file.parent_path(), limits, top.place("extends"), depth + 1)
                        : Profile{};
  profile.name = file.stem().string();
  profile.verified = Verified::user;

  const std::vector<Field> fields = fields_of(profile);
  const std::vector<std::string> sections{"numbers", "arcs",   "text",    "program", "tool",
                                          "torch",   "change", "coolant", "codes",   "limits"};
  std::vector<std::string> keys{"format", "extends", "errors", "job"};
  keys.insert(keys.end(), sections.begin(), sections.end());
  read_section(top, "", fields, keys);
  for (const std::string& section : sections) {
    if (top.has(section)) read_section(top.table(section), section, fields, {});
  }
  // On some printers' firmware M0 does nothing, and on some it ends the job.
  if (profile.codes.printer && !top.has("extends") && !(top.has("change") && top.table("change").has("pause")))
    profile.change.pause.clear();
  if (top.has("errors")) {
    const TomlTable errors = top.table("errors");
    errors.allow_only(fault_names());
    for (const std::string& key : errors.keys()) profile.errors[key] = excerpt(errors.text(key));
  }
  if (top.has("job")) read_job(top.table("job"), profile);

  profile.numbers.most_decimals = std::max(profile.numbers.most_decimals, profile.numbers.decimals);
  if (profile.arcs.smallest_radius >= profile.arcs.largest_radius)
    fail_at(top.place("arcs"), "`smallest_radius` is not under `largest_radius`; mend one");
  if (profile.program.header.empty())
    fail_at({file.string()}, "this profile has no header; start it with a line such as `extends = \"grbl\"`");
  if (profile.tool.pen_down.empty() != profile.tool.pen_up.empty())
    fail_at(top.place("tool"), "`pen_down` and `pen_up` go together; give both");
  return profile;
}

Profile load(const std::string& machine, const std::filesystem::path& folder, const Limits& limits, const Place& place,
             int depth) {
  const std::string built_in = lower_case(machine) + ".toml";
  if (const std::string_view text = embedded_text(built_in); !text.empty())
    return parse(std::string(text), built_in, limits, depth);
  const std::filesystem::path file = folder / machine;
  if (!with_place([&] { return place; }, [&] { return is_a_file(file, limits); })) {
    if (file.has_extension() || machine.find('/') != std::string::npos)
      fail_at(place, "there is no profile file `{}`; check the name", file.string());
    fail_at(place, "there is no machine `{}`; {}", excerpt(machine), suggestion(machine, built_in_machines()));
  }
  Profile profile = parse(read_file(file, limits), file, limits, depth);
  profile.sources.push_back(file);
  return profile;
}

}  // namespace

bool Profile::accepts(std::string_view code) const {
  return std::ranges::any_of(parse_codes(codes.accepted), [&](const Code& known) { return known.name() == code; });
}

std::vector<std::string> built_in_machines() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.name.ends_with(".toml")) names.emplace_back(file.name.substr(0, file.name.rfind('.')));
  }
  std::sort(names.begin(), names.end());
  return names;
}

Profile load_profile(const std::string& machine, const Limits& limits, const Place& place) {
  return load(machine, {}, limits, place, 0);
}

Profile parse_profile(std::string bytes, const std::filesystem::path& file, const Limits& limits) {
  return parse(std::move(bytes), file, limits, 0);
}

}  // namespace arcpost
