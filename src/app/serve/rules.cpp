#include "app/serve/rules.hpp"

#include "base/encoding.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"
#include "model/design/settings.hpp"

namespace arcpost::serve {
namespace {

Json json_of(const toml::node& node) {
  if (const toml::array* list = node.as_array()) {
    Json items = Json::array();
    for (const toml::node& item : *list) items.push_back(json_of(item));
    return items;
  }
  if (node.is_boolean()) return node.value_or(false);
  return node.is_number() ? Json(node.value_or(0.0)) : Json(node.value_or(std::string()));
}

Rule rule_of(std::string kind, std::string key, const toml::table& table) {
  Rule rule{std::move(kind), std::move(key)};
  for (const auto& [name, value] : table) rule.settings[std::string(name.str())] = json_of(value);
  if (rule.kind != "shape" || !rule.settings.contains("through")) return rule;
  rule.key = replace_all(replace_all(toml_text(rule.settings["through"]), "], [", " "), ", ", ",");
  std::erase_if(rule.key, [](char c) { return c == '[' || c == ']'; });
  rule.settings.erase("through");
  return rule;
}

std::vector<Rule> rules_in(const toml::table& top) {
  std::vector<Rule> rules;
  if (const toml::table* job = top["job"].as_table()) rules.push_back(rule_of("job", "", *job));
  for (const char* kind : {"layer", "color", "circles"}) {
    if (!top[kind].is_table()) continue;
    for (const auto& [key, group] : *top[kind].as_table()) {
      if (group.is_table()) rules.push_back(rule_of(kind, std::string(key.str()), *group.as_table()));
    }
  }
  if (!top["shape"].is_array_of_tables()) return rules;
  for (const toml::node& shape : *top["shape"].as_array()) rules.push_back(rule_of("shape", "", *shape.as_table()));
  return rules;
}

/// A header, or a key with its value, has its lines to itself.
void mark_lines(const toml::node& node, std::vector<bool>& is_gone) {
  const toml::table* table = node.as_table();
  const toml::array* tables =
      node.is_array_of_tables() && !node.as_array()->front().as_table()->is_inline() ? node.as_array() : nullptr;
  const bool is_value = table != nullptr ? table->is_inline() : tables == nullptr;
  const std::size_t first = node.source().begin.line;
  for (std::size_t line = first; line <= (is_value ? node.source().end.line : first) && line < is_gone.size(); ++line)
    is_gone[line] = true;
  if (is_value) return;
  if (table != nullptr) {
    for (const auto& entry : *table) mark_lines(entry.second, is_gone);
  } else {
    for (const toml::node& item : *tables) mark_lines(item, is_gone);
  }
}

/// What was typed, as a number or a boolean if it is one.
Json typed(const std::string& name, const std::string& text) {
  if (name == "skip") return text == "on";
  const SettingKind kind = spec_of(name).kind;
  const std::optional<double> number = parse_number(text);
  return number && kind != SettingKind::text && kind != SettingKind::texts ? Json(*number) : Json(text);
}

void apply(const Rule& change, std::vector<Rule>& rules) {
  const auto is_it = [&](const Rule& rule) { return rule.kind == change.kind && rule.key == change.key; };
  if (std::ranges::none_of(rules, is_it)) rules.push_back({change.kind, change.key});
  Json& settings = std::ranges::find_if(rules, is_it)->settings;
  for (const auto& setting : change.settings.items()) {
    const std::string text = setting.value();
    text.empty() ? void(settings.erase(setting.key())) : void(settings[setting.key()] = typed(setting.key(), text));
  }
}

std::string header_of(const Rule& rule) {
  if (rule.kind == "job") return "[job]";
  if (rule.kind != "shape") return fmt::format("[{}.{}]", rule.kind, toml_text(rule.key));
  Json points = Json::array();
  for (const std::string_view point : split(rule.key, " ")) {
    points.push_back(Json::array());
    for (const std::string_view number : split(point, ",")) points.back().push_back(parse_number(number).value_or(0));
  }
  return "[[shape]]\nthrough = " + toml_text(points);
}

std::string table_text(const Rule& rule) {
  if (rule.settings.empty()) return "";
  std::string text = "\n" + header_of(rule) + "\n";
  for (const auto& setting : rule.settings.items()) {
    const bool is_bare = std::ranges::all_of(setting.key(), [](char c) { return is_letter(c) || c == '_'; });
    text += fmt::format("{} = {}\n", is_bare ? setting.key() : toml_text(setting.key()), toml_text(setting.value()));
  }
  return text;
}

}  // namespace

std::string toml_text(const Json& value) {
  if (value.is_number()) return fmt::format("{}", value.get<double>());
  // A JSON string is a TOML string too, but for this one character.
  if (!value.is_array()) return replace_all(json_text(value), "\x7f", "\\u007f");
  std::vector<std::string> items;
  for (const Json& item : value) items.push_back(toml_text(item));
  return "[" + join(items, ", ") + "]";
}

EditedDesign edited(const std::string& design, const std::string& name, const std::vector<Rule>& changes) {
  const std::string plain = decode_text(design);
  const toml::table top = parse_toml(plain, name);
  const std::vector<Rule> own_rules = rules_in(top);
  std::vector<Rule> rules = own_rules;
  const auto lines = static_cast<std::size_t>(std::ranges::count(plain, '\n')) + (plain.ends_with('\n') ? 0 : 1);
  std::vector<bool> is_gone(lines + 1);
  for (const Rule& change : changes) apply(change, rules);
  std::string tables;
  for (const char* kind : {"job", "layer", "color", "circles", "shape"}) {
    if (std::ranges::count(changes, kind, &Rule::kind) == 0) continue;
    if (top.contains(kind)) mark_lines(*top.get(kind), is_gone);
    for (const Rule& rule : rules) tables += rule.kind == kind ? table_text(rule) : "";
  }

  EditedDesign result{"", "", lines, own_rules};
  std::string_view rest = plain;
  for (std::size_t number = 1; number <= lines; ++number) {
    const std::string_view line = take_line(rest).text;
    (result.numbered += is_gone[number] ? "" : line) += '\n';
    const bool doubles_a_gap =
        line.empty() && number > 1 && is_gone[number - 1] && (result.text.empty() || result.text.ends_with("\n\n"));
    if (!is_gone[number] && !doubles_a_gap) (result.text += line) += '\n';
  }
  if (result.text.ends_with("\n\n")) result.text.pop_back();
  result.text += tables;
  result.numbered += tables;
  return result;
}

}  // namespace arcpost::serve
