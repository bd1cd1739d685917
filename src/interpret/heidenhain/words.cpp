#include "interpret/heidenhain/words.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace arcpost::heidenhain {
namespace {

class PathWordReader {
 public:
  PathWordReader(Scanner& scanner, Block& block) : in_(scanner), block_(block) {}

  PathWords read() {
    while (!in_.at_end()) {
      start_ = in_.rest();
      if (!read_coordinate() && !read_side() && !read_feed() && !read_function() && !read_size()) refuse();
    }
    return std::move(words_);
  }

 private:
  void refuse() {
    block_.complain(NoteKind::number, fmt::format("`{}` is not a word of this block; mend it",
                                                  excerpt(start_.substr(0, start_.find(' ')))));
    in_.take_any();
  }

  double take_value() {
    const std::optional<double> value = in_.take_value();
    constexpr double largest = 1e6;
    if (!value || std::abs(*value) >= largest) return refuse(), NAN;
    if (std::isnan(*value)) block_.skip(std::string(unknown_values));
    return *value;
  }

  bool read_coordinate() {
    const bool is_step = start_.starts_with('I');
    const std::string_view name = start_.substr(is_step ? 1 : 0);
    const bool is_polar = name.starts_with("PR") || name.starts_with("PA");
    const bool is_linear = !name.empty() && name[0] >= 'X' && name[0] <= 'Z';
    const bool is_other =
        !name.empty() && std::string_view("ABCUVW").find(name[0]) != std::string_view::npos && !name.starts_with("CCA");
    if (!is_polar && !is_linear && !is_other) return false;
    in_.take(start_.substr(0, (is_step ? 1 : 0) + (is_polar ? 2 : 1)));
    const Coordinate coordinate{take_value(), is_step};
    if (is_polar) (name[1] == 'R' ? words_.polar_radius : words_.polar_angle) = coordinate;
    if (is_linear) words_.axes.at(static_cast<std::size_t>(name[0] - 'X')) = coordinate;
    if (is_other) block_.skip("rotary and other extra axes");
    return true;
  }

  bool read_side() {
    const bool has_a_number =
        start_.size() > 2 && (is_digit(start_[2]) || start_[2] == '.' || start_[2] == ',' || start_[2] == 'Q');
    if (in_.take("DR")) {
      words_.turn = in_.take("+") ? 1 : (in_.take("-") ? -1 : 0);
      if (words_.turn == 0) refuse();
    } else if (in_.take("RL") || in_.take("RR")) {
      words_.side = start_[1] == 'L' ? 1 : -1;
    } else if (!has_a_number && in_.take("R0")) {
      words_.side = 0;
    } else if (Scanner ahead = in_; ahead.take("R") && !ahead.take_value() && (in_.take("R+") || in_.take("R-"))) {
      block_.skip("moves that R+ or R- lengthens or shortens");
    } else {
      // Old controls write an R alone where the side stays as it is.
      Scanner after = in_;
      return after.take_whole("R") && !after.take_value() && in_.take("R");
    }
    return true;
  }

  bool read_feed() {
    if (!in_.take("F")) return false;
    if (in_.take("MAX")) {
      words_.is_rapid = true;
    } else if (in_.take("AUTO")) {
      words_.has_the_tools_feed = true;
    } else if ((start_.starts_with("FZ") || start_.starts_with("FU")) && in_.take(start_.substr(1, 1))) {
      block_.skip("feeds by the tooth or the turn");
      in_.take_value();
      words_.feed = NAN;
    } else if (Scanner ahead = in_; ahead.take_value()) {
      words_.feed = take_value();
    }
    return true;
  }

  bool read_function() {
    if (!in_.take("M")) return false;
    // Old controls write an M alone where none is given.
    const std::optional<double> number = in_.take_value();
    if (!number) return true;
    constexpr double largest = 9999;
    if (!(*number >= 0 && *number <= largest)) return block_.skip("M functions that are worked out"), true;
    words_.functions.push_back(static_cast<int>(*number));
    constexpr std::array take_words{103, 118, 120, 128, 138, 140, 197};
    if (std::ranges::count(take_words, words_.functions.back()) == 0) return true;
    while (!in_.at_end() && !(in_.rest().size() > 1 && in_.rest()[0] == 'M' && is_digit(in_.rest()[1]))) in_.take_any();
    return true;
  }

  bool read_size() {
    if (in_.take("LEN")) {
      words_.length = take_value();
    } else if (in_.take("CCA")) {
      words_.centre_angle = take_value();
    } else if (in_.take("R")) {
      words_.radius = take_value();
    } else if (in_.take_whole("S")) {
      block_.complain(NoteKind::unused_word, "only TOOL CALL is known to take S; move the speed there",
                      Severity::warning);
      words_.speed = take_value();
    } else if (in_.take("LIN_")) {
      block_.skip("circles with a linear move laid over them");
      in_.take_any();
    } else {
      return false;
    }
    return true;
  }

  Scanner& in_;
  Block& block_;
  std::string_view start_;
  PathWords words_;
};

}  // namespace

PathWords read_path_words(Scanner& scanner, Block& block) { return PathWordReader(scanner, block).read(); }

}  // namespace arcpost::heidenhain
