#include "interpret/grbl.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/number.hpp"

namespace arcpost {
namespace {

constexpr Letters grbl_letters = letters_of("FIJKLNPRSTXYZ");
constexpr Letters xyz = letters_of("XYZ");
constexpr int probe = 380;

/// Which code of a block has its axis words.
enum class AxisOwner { nobody, motion, once, tool_length };

/// A G or M number as Grbl keeps it: in one byte, with what is left over in hundredths.
struct SplitNumber {
  int whole;
  int hundredths;

  explicit SplitNumber(double value)
      : whole(static_cast<int>(static_cast<long>(std::fmod(value, 256)) & 0xFF)),
        hundredths(static_cast<int>(std::lround(std::fmod(100 * (value - whole), 65536)) & 0xFFFF)) {}
};

bool is_one_of(int number, std::initializer_list<int> list) { return std::ranges::find(list, number) != list.end(); }

std::optional<Group> grbl_group(char letter, int whole) {
  if (letter == 'M') {
    if (is_one_of(whole, {0, 1, 2, 30})) return Group::stop;
    if (is_one_of(whole, {3, 4, 5})) return Group::spindle;
    return is_one_of(whole, {8, 9}) ? std::optional(Group::coolant) : std::nullopt;
  }
  if (is_one_of(whole, {4, 10, 28, 30, 53, 92})) return Group::once;
  if (is_one_of(whole, {0, 1, 2, 3, 38, 80})) return Group::motion;
  if (is_one_of(whole, {17, 18, 19})) return Group::plane;
  if (is_one_of(whole, {90, 91})) return Group::distance;
  if (is_one_of(whole, {93, 94})) return Group::feed_mode;
  if (is_one_of(whole, {20, 21})) return Group::units;
  if (is_one_of(whole, {43, 49})) return Group::tool_length;
  if (whole >= 54 && whole <= 59) return Group::system;
  if (whole == 40) return Group::compensation;
  return whole == 61 ? std::optional(Group::blending) : std::nullopt;
}

/// For the G codes whose decimals Grbl looks at, whether it has this one. Nothing for the rest.
std::optional<bool> has_variant(SplitNumber number) {
  if (is_one_of(number.whole, {28, 30, 91, 92})) return is_one_of(number.hundredths, {0, 10});
  if (number.whole == 38) return is_one_of(number.hundredths, {20, 30, 40, 50});
  if (is_one_of(number.whole, {61, 90})) return number.hundredths == 0;
  if (number.whole == 43) return number.hundredths == 10;
  return number.whole == 49 ? std::optional(true) : std::nullopt;
}

class GrblJudge {
 public:
  GrblJudge(const Modes& modes, const CommandReader& reader, const Profile& profile)
      : modes_(modes), reader_(reader), profile_(profile) {}

  GrblVerdict judge(std::string_view line) {
    while (!line.empty() && is_open()) read_word(line);
    if (is_open()) check_feed_and_dwell();
    if (is_open()) check_offsets();
    if (is_open()) check_motion();
    if (is_open()) check_unused();
    return verdict_;
  }

 private:
  [[nodiscard]] bool is_open() const { return verdict_.is_known && !verdict_.refusal; }
  [[nodiscard]] bool has_axes() const { return (words_.letters & xyz) != 0; }
  [[nodiscard]] int motion() const { return codes_.has(Group::motion) ? codes_[Group::motion] : modes_.motion; }

  void refuse(int number, NoteKind kind, std::string message) {
    if (!verdict_.refusal)
      verdict_.refusal.emplace(kind, Severity::refused, std::move(message)).code = fmt::format("error:{}", number);
  }

  void read_word(std::string_view& line) {
    const char letter = line.front();
    if (!is_letter(letter))
      return refuse(1, NoteKind::character,
                    fmt::format("`{}` cannot stand here; a word is a letter and a number", letter));
    // One sign at most, and one point.
    const bool has_two_signs = line.size() > 2 && line.substr(1, 2).find_first_not_of("+-") == std::string_view::npos;
    WrittenNumber number;
    const char* end = read_number(line.data() + 1, line.data() + line.size(), false, number);
    if (number.digits == 0 || has_two_signs)
      return refuse(2, NoteKind::number,
                    fmt::format("{} has no number; give it one, or make the text a comment", letter));
    const std::string_view word = line.substr(0, static_cast<std::size_t>(end - line.data()));
    line.remove_prefix(word.size());
    letter == 'G' || letter == 'M' ? read_code(word, number.value()) : read_value(letter, number.value());
  }

  void read_code(std::string_view word, double value) {
    const SplitNumber number(value);
    const bool is_g = word.front() == 'G';
    const Code code{word.front(), 10 * number.whole + number.hundredths / 10};
    std::optional<Group> group = grbl_group(code.letter, number.whole);
    const std::optional<bool> variant = is_g ? has_variant(number) : std::nullopt;
    const bool is_grbls = group && variant.value_or(number.hundredths == 0);
    const bool is_written_plainly = value >= 0 && std::abs(10 * value - std::rint(10 * value)) < 1e-3 && value < 1e4;
    const bool is_listed =
        is_written_plainly && reader_.takes({code.letter, static_cast<int>(std::lround(10 * value))});
    if (is_listed && !is_grbls) verdict_.is_known = false;
    if (is_g) claim_axes(word, number);
    const auto unknown = [&](int error) {
      refuse(error, NoteKind::unknown_code,
             fmt::format("{} is not a code of this controller; remove it, or choose another machine with -m", word));
    };
    constexpr int not_supported = 20;
    constexpr int not_whole = 23;
    if (!is_g && number.hundredths > 0) return unknown(not_whole);
    if (!group || variant == false || (is_grbls && number.hundredths == 0 && !is_listed)) return unknown(not_supported);
    if (!is_grbls) return unknown(not_whole);
    if (code.tenths == 911 && is_g) group = Group::centres;
    if (codes_.has(*group))
      refuse(21, NoteKind::modal_group,
             fmt::format("{} and {} cannot share a block; keep one", Code{code.letter, codes_[*group]}.name(), word));
    codes_.set(*group, code.tenths);
  }

  void claim_axes(std::string_view word, SplitNumber number) {
    AxisOwner claim = AxisOwner::nobody;
    if (is_one_of(number.whole, {10, 28, 30, 92}) && number.hundredths == 0) claim = AxisOwner::once;
    if (is_one_of(number.whole, {0, 1, 2, 3, 38})) claim = AxisOwner::motion;
    if (is_one_of(number.whole, {43, 49})) claim = AxisOwner::tool_length;
    if (claim == AxisOwner::nobody) return;
    if (owner_ != AxisOwner::nobody)
      refuse(
          24, NoteKind::axis_conflict,
          fmt::format(
              "{} and a code before it both take the block's axis words, even if it has none; give each its own block",
              word));
    owner_ = claim;
  }

  void read_value(char letter, double value) {
    constexpr double most_tools = 255;
    if ((grbl_letters & letter_bit(letter)) == 0) {
      verdict_.is_known = profile_.codes.letters.find(letter) == std::string::npos;
      refuse(20, NoteKind::unknown_code, fmt::format("there is no {} word on this controller; remove it", letter));
    }
    if (letter == 'T' && value > most_tools) refuse(38, NoteKind::number, "T is over 255; give a smaller number");
    if (words_.has(letter)) refuse(25, NoteKind::repeated_word, fmt::format("{} stands twice; keep one", letter));
    if (value < 0 && (letter_bit(letter) & letters_of("FNPST")) != 0)
      refuse(4, NoteKind::negative, fmt::format("{} is negative; drop the minus sign", letter));
    words_.set(letter, value);
  }

  void check_feed_and_dwell() {
    if (has_axes() && owner_ == AxisOwner::nobody) owner_ = AxisOwner::motion;
    constexpr double most_lines = 1e7;
    if (words_.has('N') && std::trunc(words_['N']) > most_lines)
      refuse(27, NoteKind::number, "the line number is over 10,000,000; number the lines again");
    const int feed_mode = codes_.has(Group::feed_mode) ? codes_[Group::feed_mode] : modes_.feed_mode;
    const bool keeps_feed = feed_mode == code::per_minute && modes_.feed_mode == code::per_minute;
    has_feed_ = words_.has('F') ? words_['F'] != 0 : keeps_feed && modes_.feed != 0;
    if (feed_mode == code::inverse_time && feeds() && !words_.has('F'))
      refuse(22, NoteKind::no_feed, "in G93 every feed move needs its own F; add one");
    if (codes_[Group::once] != code::dwell) return;
    if (!words_.has('P')) refuse(28, NoteKind::missing_word, "G4 needs a time; add P");
    words_.letters &= ~letter_bit('P');
  }

  [[nodiscard]] bool feeds() const {
    return owner_ == AxisOwner::motion && motion() != code::rapid && motion() != code::cancel_motion;
  }

  void check_offsets() {
    if (codes_[Group::tool_length] == code::set_tool_length && (words_.letters & xyz) != letter_bit('Z'))
      refuse(37, NoteKind::no_axes, "G43.1 takes Z, and no other axis; give just that");
    const int once = codes_[Group::once];
    if ((once == code::set_system || once == code::set_position) && !has_axes())
      refuse(26, NoteKind::no_axes, fmt::format("{} needs an axis word; add one", Code{'G', once}.name()));
    if (once == code::machine_move && motion() != code::rapid && motion() != code::line)
      refuse(30, NoteKind::modal_group, "G53 needs G0 or G1; set one first");
    if (once != code::set_system) return;
    constexpr double systems = 6;
    if (!words_.has('P') && !words_.has('L')) refuse(28, NoteKind::missing_word, "G10 needs L and P; add them");
    if (words_.has('P') && std::trunc(words_['P']) > systems)
      refuse(29, NoteKind::number, "there are six work offsets; give P1 to P6, or P0 for the current one");
    const int kind = words_.has('L') ? SplitNumber(words_['L']).whole : 0;
    if (kind != 20 && (kind != 2 || words_.has('R')))
      refuse(20, NoteKind::unknown_code,
             "G10 only sets a work offset here, without turning it; give L2 or L20, and no R");
    words_.letters &= ~letters_of("LP");
  }

  void check_motion() {
    if (motion() == code::cancel_motion && has_axes())
      refuse(31, NoteKind::no_motion_mode, "there are axis words but no motion mode; add G0 or G1");
    if (!feeds()) return;
    if (!has_feed_) refuse(22, NoteKind::no_feed, "this feed move has no feed; add F");
    if (motion() == code::line) return;
    if (!has_axes()) refuse(26, NoteKind::no_axes, "the move has no end point; add one");
    if (motion() > probe) return;
    const Plane plane = codes_.has(Group::plane) ? plane_of(codes_[Group::plane]) : modes_.plane;
    const auto in_plane = [&](char first) {
      return words_.has(static_cast<char>(first + plane.first)) || words_.has(static_cast<char>(first + plane.second));
    };
    if (!in_plane('X')) refuse(32, NoteKind::arc_end, "the arc has no end point in its plane; add one");
    if (!words_.has('R') && !in_plane('I'))
      refuse(35, NoteKind::arc_centre, "the arc has no centre in its plane; add one");
    words_.letters &= ~(words_.has('R') ? letters_of("R") : letters_of("IJK"));
  }

  void check_unused() {
    const Letters unused = words_.letters & ~letters_of("NFSTXYZ");
    if (unused == 0) return;
    refuse(36, NoteKind::unused_word,
           fmt::format("nothing in this block uses {}; remove it, or add the code that it is for",
                       static_cast<char>('A' + std::countr_zero(unused))));
    verdict_.comes_last = true;
  }

  const Modes& modes_;
  const CommandReader& reader_;
  const Profile& profile_;
  Block words_;
  Command codes_;
  AxisOwner owner_ = AxisOwner::nobody;
  bool has_feed_ = false;
  GrblVerdict verdict_;
};

}  // namespace

std::string as_grbl_sees(std::string_view line) {
  std::string seen;
  bool in_comment = false;
  for (const char c : line) {
    if (c == ';' && !in_comment) break;
    const bool is_dropped =
        c <= ' ' || static_cast<unsigned char>(c) > 127 || c == '/' || c == '?' || c == '!' || c == '~';
    if (!in_comment && c != '(' && !is_dropped) seen += to_upper(c);
    in_comment = in_comment ? c != ')' : c == '(';
  }
  return seen;
}

GrblVerdict judge_as_grbl(std::string_view line, const Modes& modes, const CommandReader& reader,
                          const Profile& profile) {
  return line.starts_with('$') ? GrblVerdict{false} : GrblJudge(modes, reader, profile).judge(line);
}

}  // namespace arcpost
