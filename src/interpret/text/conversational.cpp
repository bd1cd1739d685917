#include "interpret/text/conversational.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace arcpost {
namespace {

constexpr int no_direction = -1;

std::optional<double> number_in(std::string_view text) {
  return text.find('E') == std::string_view::npos ? parse_number(replace_all(std::string(text), ",", "."))
                                                  : std::nullopt;
}

}  // namespace

void ConversationalLexer::read(std::string_view line, Vec2 position, Block& block) {
  block.marks.fragile = true;
  const std::string code = upper_case(line.substr(0, line.find(';')));
  std::vector<std::string_view> words = split(code, " \t");
  if (!words.empty() && is_digit(words.front().front())) words.erase(words.begin());
  if (words.empty() || words.front().starts_with('*') || read_frame(words, block)) return;
  if (!begun_)
    block.complain(NoteKind::missing_word, "the program must start with BEGIN PGM, its name and MM or INCH; add that");
  begun_ = true;
  const std::string_view verb = words.front();
  const bool is_path = verb == "L" || verb == "C" || verb == "CR" || verb == "CC";
  if (!is_path && !(verb.size() > 1 && verb[0] == 'M' && is_digit(verb[1]))) {
    block.skip(fmt::format("{} blocks", excerpt(verb)));
    block.marks.macro = true;
    return;
  }
  int motion = verb == "L" ? 10 : no_direction;
  for (std::size_t i = is_path ? 1 : 0; i < words.size(); ++i) read_word(words[i], block, motion);
  if (verb == "CC") return set_centre(block, position);
  if (!is_path) return;
  if (motion == no_direction) return block.complain(NoteKind::missing_word, "the arc has no direction; add DR+ or DR-");
  block.codes.push_back({'G', motion});
  if (verb != "C") return;
  if (!centre_) return block.complain(NoteKind::arc_centre, "no CC block has set the centre; add one before this");
  block.set('I', centre_->x);
  block.set('J', centre_->y);
  block.absolute |= letters_of("IJ");
}

void ConversationalLexer::set_centre(Block& block, Vec2 position) {
  const auto coordinate = [&](char axis, double here) {
    return block.has(axis) ? block[axis] + ((block.incremental & letter_bit(axis)) != 0 ? here : 0) : here;
  };
  centre_ = {coordinate('X', position.x), coordinate('Y', position.y)};
  if (block.has('Z')) block.skip("circles outside the XY plane");
  block.letters = 0;
}

bool ConversationalLexer::read_frame(const std::vector<std::string_view>& words, Block& block) {
  const std::string_view second = words.size() > 1 ? words[1] : "";
  if (words[0] == "BEGIN" && second == "PGM") {
    begun_ = true;
    inches_ = words.back() == "INCH";
    if (words.size() != 4 || (!inches_ && words.back() != "MM"))
      block.complain(NoteKind::missing_word, "BEGIN PGM needs a name and MM or INCH; add them");
    block.codes.push_back({'G', inches_ ? 200 : 210});
  } else if (words[0] == "END" && second == "PGM") {
    ended_ = true;
  } else if (words[0] == "TOOL" && second == "CALL") {
    for (const std::string_view word : words) {
      if (word[0] == 'S') block.set('S', number_in(word.substr(1)).value_or(0));
    }
    if (words.size() < 3 || words[2] == "Z" || words[2][0] == 'S') return true;
    block.codes.push_back({'M', 60});
    if (const std::optional<double> number = number_in(words[2])) block.set('T', *number);
  } else if (words[0] == "M140" || second == "M140") {
    // It backs off along the tool's axis, as far as it can.
    block.codes.insert(block.codes.end(), {{'G', 0}, {'G', 530}});
    block.set('Z', 0);
  } else if ((words[0] == "CYCL" && words.size() > 2 && words[2] == "247") || words[0].starts_with("Q339=")) {
    return true;  // a preset, which is taken for the program's zero
  } else if (words[0] == "CYCL" && words.size() > 2 && (words[2].starts_with("9.") || words[2].starts_with("32."))) {
    if (words[2] != "9.1") return true;
    block.codes.push_back({'G', 40});
    block.set('P', number_in(words.back()).value_or(0));
  } else {
    return words[0] == "BLK" || (words[0] == "TOOL" && second == "DEF");
  }
  return true;
}

void ConversationalLexer::read_word(std::string_view word, Block& block, int& motion) const {
  if (word == "FMAX" || word == "MAX") {
    if (motion == 10) motion = 0;
  } else if (word == "DR+" || word == "DR-") {
    motion = word == "DR+" ? 30 : 20;
  } else if (word == "R0" || word == "RL" || word == "RR") {
    block.codes.push_back({'G', word == "R0" ? 400 : (word == "RL" ? 410 : 420)});
  } else if (word == "M91" || word == "M92") {
    block.codes.push_back({'G', 530});
  } else if (word != "F" && word != "M") {
    const bool incremental = word.size() > 1 && word[0] == 'I' && is_letter(word[1]);
    if (incremental) word.remove_prefix(1);
    const char letter = word[0];
    const std::optional<double> value = number_in(word.substr(1));
    const bool is_variable = word.find('Q') != std::string_view::npos || word == "FAUTO";
    if (std::string_view("XYZABCRFM").find(letter) == std::string_view::npos ||
        (!is_variable && !(value && std::abs(*value) < 1e6))) {
      return block.complain(NoteKind::number, fmt::format("`{}` is not a word of this block; mend it", excerpt(word)));
    }
    if (is_variable) block.skip("variables and expressions");
    if (letter == 'M')
      return block.codes.push_back(
          {'M', std::min(static_cast<int>(std::abs(value.value_or(0))) * 10, most_code_tenths)});
    block.set(letter, value.value_or(1) / (letter == 'F' && inches_ ? heidenhain_feed_per_inch : 1));
    block.unknown |= is_variable ? letter_bit(letter) : 0;
    block.incremental |= incremental ? letter_bit(letter) : 0;
  }
}

}  // namespace arcpost
