#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace arcpost {

/// The variables and arithmetic of LinuxCNC and Fanuc programs. A name is a number, or `<` and a word.
class Variables {
 public:
  /// What the machine's own variable holds: NaN if that cannot be told, and nothing if it has no such variable.
  using MachineValue = std::function<std::optional<double>(const std::string& name)>;

  /// Fanuc's operators bind in another order, and some of its functions differ.
  explicit Variables(bool is_fanuc) : is_fanuc_(is_fanuc) {}

  /// Says that the whole program is run in order, so that a variable which it has not set is truly unset.
  void follow(MachineValue machine_value) { machine_value_ = std::move(machine_value); }

  /// Takes one value off the front: a number, `#1`, `#<name>`, `[…]` or a function. Nothing if it depends on anything
  /// unknown or does not parse; at least one character is taken even so.
  std::optional<double> take_value(std::string_view& text);
  /// Takes `#… = value` off the front. It holds from the next line on.
  bool take_assignment(std::string_view& text);
  void end_line();
  /// Why the controller would refuse what was last taken, or nothing. It is said once.
  std::string take_fault() { return std::exchange(fault_, {}); }

  /// NaN stands for a value that is unknown.
  void set(const std::string& name, double value);
  /// A subroutine has its own first variables, and its own names but for those that start with `_`.
  void enter_call() { scopes_.emplace_back(); }
  void leave_call() { scopes_.pop_back(); }
  /// After something that was not followed, only what is set from then on is known, or nothing at all in a program
  /// that is not run in order.
  void give_up();

 private:
  class Parser;
  using Scope = std::map<std::string, double>;

  Scope& scope_of(const std::string& name);
  /// Nothing if it is not set.
  std::optional<double> find(const std::string& name);

  bool is_fanuc_;
  Scope shared_;
  std::vector<Scope> scopes_{1};
  std::vector<std::pair<std::string, double>> pending_;
  MachineValue machine_value_;
  std::string fault_;
  bool has_given_up_ = false;
};

}  // namespace arcpost
