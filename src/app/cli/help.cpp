#include "app/cli/help.hpp"

#include <fmt/format.h>

#include <utility>

#include "arcpost/arcpost.hpp"
#include "base/text.hpp"
#include "model/machine/profile.hpp"

namespace arcpost::cli {
namespace {

constexpr std::string_view purpose = "turns curves into smooth G02/G03 arcs within a tolerance, and checks the result";
constexpr std::string_view lengths =
    "A length is in mm unless it has a unit: 0.01, 10um, 1/8in. Defaults stand in brackets.";
constexpr std::string_view exit_status =
    "0 done; 1 the program fails its check, or the job cannot be cut as asked; 2 bad input or usage.";

std::string spelling(const Flag& flag) {
  return fmt::format("{}--{}{}{}", flag.letter != 0 ? fmt::format("-{}, ", flag.letter) : "", flag.name,
                     flag.value.empty() ? "" : " ", flag.value);
}

std::string indented(std::string_view lines) { return "  " + replace_all(std::string(lines), "\n", "\n  ") + "\n"; }

std::string roff(std::string_view text) {
  return replace_all(replace_all(replace_all(std::string(text), "\\", "\\e"), "-", "\\-"), "²", "\\[S2]");
}

}  // namespace

std::string general_help() {
  std::string text = fmt::format("arcpost {}.\n\nUsage:\n", purpose);
  std::string examples;
  for (const CommandSpec& command : command_specs()) {
    text += fmt::format("  arcpost {:<19}{}\n", fmt::format("{} {}", command.name, command.operands), command.purpose);
    examples += indented(command.examples.substr(0, command.examples.find('\n')));
  }
  return text + fmt::format(
                    "  arcpost COMMAND --help     list a command's flags\n  arcpost --version\n\nExamples:\n{}\nExit "
                    "status: {}\n",
                    examples, exit_status);
}

std::string command_help(const CommandSpec& command) {
  std::string text =
      fmt::format("Usage: arcpost {} {} [flags]\n\n{}{}.\n\nExamples:\n{}", command.name, command.operands,
                  to_upper(command.purpose.front()), command.purpose.substr(1), indented(command.examples));
  if (command.settings != 0) text += fmt::format("\n{}\n", lengths);
  if (command.name == "check") text += "With --against a design, give the flags that the program was converted with.\n";
  std::string_view group;
  for (const Flag& flag : command.flags()) {
    if (std::exchange(group, flag.group) != flag.group) text += fmt::format("\n{}:\n", group);
    constexpr std::size_t column = 28;
    text += fmt::format("  {:<{}}{}{}\n", spelling(flag), column,
                        spelling(flag).size() < column ? "" : "\n" + std::string(column + 2, ' '), flag.help);
  }
  return text;
}

std::string manual_page() {
  std::string text =
      fmt::format(".TH ARCPOST 1 \"\" \"arcpost {}\"\n.SH NAME\narcpost \\- {}\n.SH SYNOPSIS\n", version(), purpose);
  for (const CommandSpec& command : command_specs())
    text += fmt::format(".B arcpost {}\n{} [flags]\n.br\n", command.name, command.operands);
  text += fmt::format(
      ".SH DESCRIPTION\n{}\nMessages and the summary go to standard error. Nothing has run on a real machine: try each "
      "program in the air first.\n",
      lengths);
  for (const CommandSpec& command : command_specs()) {
    text += fmt::format(".SH {}\nTo {}:\n.PP\n.nf\n{}\n.fi\n", upper_case(command.name), command.purpose,
                        roff(command.examples));
    for (const Flag& flag : command.flags())
      text += fmt::format(".TP\n.B {}\n{}\n", roff(spelling(flag)), roff(flag.help));
  }
  return text + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH FILES\nThe manual is in share/doc/arcpost, and the samples and profiles "
                    "in share/arcpost, under the installation's prefix.\n",
                    exit_status);
}

std::string bash_completion() {
  std::vector<std::string> commands;
  std::string flag_cases;
  std::string value_cases;
  for (const CommandSpec& command : command_specs()) {
    std::vector<std::string> names;
    for (const Flag& flag : command.flags()) {
      names.push_back("--" + flag.name);
      const std::string line = fmt::format("    --{}) words=\"{}\" ;;\n", flag.name, replace_all(flag.value, "|", " "));
      if (flag.value.find('|') != std::string::npos && value_cases.find(line) == std::string::npos) value_cases += line;
    }
    flag_cases += fmt::format("      {}) words=\"{}\" ;;\n", commands.emplace_back(command.name), join(names, " "));
  }
  return fmt::format(R"(_arcpost() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
    -m | --machine | machines) words="{}" ;;
{}  esac
  if ((COMP_CWORD == 1)); then
    words="{} --help --version"
  elif [[ $current == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _arcpost arcpost
)",
                     join(built_in_machines(), " "), value_cases, join(commands, " "), flag_cases);
}

}  // namespace arcpost::cli
