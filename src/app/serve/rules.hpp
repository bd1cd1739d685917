#pragma once

#include <string>
#include <vector>

#include "app/commands/report.hpp"

// The page edits a design file's tables of settings, so that what it shows is always what a file says.
namespace arcpost::serve {

/// One such table: `[job]`, a `[layer.NAME]`, `[color.NAME]` or `[circles.SIZE]`, or a `[[shape]]`.
struct Rule {
  std::string kind;
  /// Its name; for a shape, its points as `x,y x,y`.
  std::string key;
  /// Each value is a number, a string, a boolean or a list, as in the file. In a change, an empty string removes one.
  Json settings = Json::object();
};

struct EditedDesign {
  std::string text;
  /// The same with the lines that stay at their old numbers, so that an error names a line of the user's file.
  std::string numbered;
  /// How many lines the user's file has.
  std::size_t own_lines;
  /// Its tables before the changes.
  std::vector<Rule> own_rules;
};

/// The tables that change are written anew at the end. All else, with its comments, stays as it is.
EditedDesign edited(const std::string& design, const std::string& name, const std::vector<Rule>& changes);

/// As it stands after the `=` in a design file.
std::string toml_text(const Json& value);

}  // namespace arcpost::serve
