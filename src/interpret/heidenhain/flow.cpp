#include "interpret/heidenhain/flow.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace arcpost::heidenhain {

std::optional<Playback::Found> Flow::find(const std::string& label) {
  if (label.empty()) {
    playback_.skip("a jump that depends on what only the machine knows");
    return std::nullopt;
  }
  const std::optional<Playback::Found>& found = playback_.search({}, label, [&](std::string_view text) {
    const SourceLine line(text);
    Scanner scanner(line.words, parameters_);
    return scanner.take("LBL") && scanner.take_label() == label;
  });
  if (!found) playback_.refuse_jump(fmt::format("there is no LBL {}; add it, or mend the call", excerpt(label)));
  return found;
}

void Flow::pass_label(Scanner& scanner) {
  if (scanner.take_label() != "0") return laps_.pass_label(playback_.here.line, parameters_.state());
  if (returns_.empty()) return;
  playback_.next = returns_.back();
  returns_.pop_back();
}

void Flow::call(Scanner& scanner) {
  const std::optional<Playback::Found> found = find(scanner.take_label());
  if (!found) return;
  const std::optional<double> repeats = scanner.take("REP") ? scanner.take_value() : std::nullopt;
  laps_.note_choice();
  if (!repeats) {
    constexpr std::size_t deepest_call = 19;
    if (returns_.size() == deepest_call)
      return playback_.refuse("subprograms call each other more than 19 deep; check that each ends with LBL 0");
    returns_.push_back(std::exchange(playback_.next, found->at));
    return playback_.keep(true);
  }
  if (std::isnan(*repeats)) return playback_.skip("a repeat that depends on what only the machine knows");
  const auto left = repeats_left_.try_emplace(playback_.here.line, *repeats).first;
  if (left->second < 1) return void(repeats_left_.erase(left));
  --left->second;
  playback_.next = found->at;
}

void Flow::jump_if(Scanner& scanner) {
  const double left = scanner.take_value().value_or(NAN);
  const std::string_view test = scanner.rest().substr(0, 2);
  const bool compares = scanner.take("EQU") || scanner.take("NE") || scanner.take("GT") || scanner.take("LT");
  const double right = scanner.take_value().value_or(NAN);
  if (!compares || std::isnan(left + right))
    return playback_.skip("a choice that depends on what only the machine knows");
  if (scanner.has_used_a_parameter) laps_.note_choice();
  const bool holds =
      test == "EQ" ? left == right : (test == "NE" ? left != right : (test == "GT" ? left > right : left < right));
  if (!scanner.take("GOTO") || !scanner.take("LBL"))
    return playback_.refuse("the jump needs GOTO LBL and a label; add them");
  if (const std::optional<Playback::Found> found = holds ? find(scanner.take_label()) : std::nullopt)
    laps_.jump(playback_, found->at, parameters_.state());
}

std::string Flow::next_words() {
  // Few comments stand between a move and its corner.
  constexpr int most_lines = 5;
  Playback::Mark ahead = playback_.next;
  for (int i = 0; i < most_lines; ++i) {
    const std::optional<std::string_view> text = playback_.look_at(ahead);
    if (!text) break;
    if (SourceLine line(*text); !line.words.empty()) return std::move(line.words);
  }
  return {};
}

}  // namespace arcpost::heidenhain
