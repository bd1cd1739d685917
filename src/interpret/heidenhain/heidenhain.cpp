#include "interpret/heidenhain/heidenhain.hpp"

#include <fmt/format.h>

#include "interpret/heidenhain/cycles.hpp"
#include "interpret/heidenhain/flow.hpp"

namespace arcpost {
namespace heidenhain {
namespace {

/// M functions, by their numbers.
namespace function {
constexpr int forward_and_flood = 13, reverse_and_flood = 14, modal_call = 89, call = 99, per_turn = 136,
              per_minute = 137, retract = 140;
/// These act once the block's move is made.
constexpr std::array at_the_end{0, 1, 2, 5, 9, 30};
/// These are read with the move, or bear only on rotary axes, on the speed or on how corners are compensated.
constexpr std::array idle{89,  91,  92,  94,  97,  98,  99,  103, 107, 108, 109, 110,
                          111, 115, 116, 117, 120, 126, 127, 129, 145, 148, 149};
}  // namespace function

class Heidenhain : public Language {
 public:
  explicit Heidenhain(Simulator& simulator)
      : simulator_(simulator), paths_(simulator), cycles_(simulator, parameters_, paths_) {}

  void follow(Playback& playback) override { flow_.emplace(*(playback_ = &playback), parameters_); }
  void pass_over(std::string_view line) override {
    is_closed_ = is_closed_ || SourceLine(line).words.starts_with("END PGM");
  }
  [[nodiscard]] std::string_view missing_end(bool /*has_ended*/) const override { return is_closed_ ? "" : "END PGM"; }

  void run(std::string_view text) override {
    const SourceLine line(text);
    Scanner in(line.words, parameters_);
    if (cycles_.is_defining() && !in.at_end() &&
        (line.has_a_number ? !in.rest().starts_with("Q2") && !in.rest().starts_with("Q3")
                           : !in.rest().starts_with('Q')))
      cycles_.end_definition();
    Block& block = simulator_.next_block();
    block.marks.fragile = true;
    // Those of a cycle's parameters only say what each one is.
    if (!cycles_.is_defining()) block.comment = line.comment;
    if (in.at_end()) return;
    // An unknown block may go on over several lines.
    const bool continues = std::exchange(is_continued_, trim(text).ends_with('~'));
    if (continues && is_unknown_) return;
    is_unknown_ = false;
    if (in.take("BEGIN")) return begin(in, block);
    if (!std::exchange(has_begun_, true))
      block.complain(NoteKind::missing_word,
                     "the program must start with BEGIN PGM, its name and MM or INCH; add that");
    if (!run_path(in, block) && !run_arithmetic(in, block) && !run_command(in, block)) skip_block(in, block);
    if (playback_ != nullptr && simulator_.has_ended()) playback_->stop();
  }

 private:
  void begin(Scanner& in, Block& block) {
    has_begun_ = true;
    const std::vector<std::string_view> words = split(in.rest(), " \t");
    const bool is_in_inches = !words.empty() && words.back() == "INCH";
    if (words.size() < 3 || words.front() != "PGM" || (!is_in_inches && words.back() != "MM"))
      block.complain(NoteKind::missing_word, "BEGIN PGM needs a name and MM or INCH; add them");
    block.codes.push_back({'G', is_in_inches ? code::inches : code::millimetres});
    simulator_.run_block();
  }

  void skip_block(Scanner& in, Block& block) {
    is_unknown_ = true;
    block.skip(fmt::format("{} blocks", excerpt(in.take_any())));
    block.marks.macro = true;
    simulator_.lose(all_axes);
  }

  /// Returns false if the block is no path function.
  bool run_path(Scanner& in, Block& block) {
    if (in.take_whole("CC")) return paths_.set_centre(read_path_words(in, block)), true;
    if (in.take_whole("RND") || in.take_whole("CHF")) {
      if (!std::exchange(has_made_the_corner_, false)) block.skip("a rounded or chamfered corner that follows no move");
      return true;
    }
    const bool approaches = in.take_whole("APPR");
    const bool leads = approaches || in.take_whole("DEP");
    // The P says that the point is in polar words, as those do too.
    if (leads) in.take("P");
    const std::initializer_list<std::string_view> ways{"LT", "LN", "CT", "LCT"};
    const std::initializer_list<std::string_view> functions{"L", "LP", "C", "CP", "CR", "CT", "CTP"};
    std::string_view name;
    for (const std::string_view known : leads ? ways : functions) {
      if (name.empty() && in.take_whole(known)) name = known;
    }
    if (name.empty() && (leads || !starts_with_a_word(in.rest()))) return false;
    const PathWords words = read_path_words(in, block);
    run_functions(words, false);
    if (leads) {
      approaches ? paths_.approach(name, words) : paths_.depart(name, words);
    } else {
      paths_.run(name.empty() ? "L" : name, words, words.moves() || name == "C" ? next_corner() : std::nullopt);
    }
    if (words.has_function(function::modal_call)) calls_at_each_move_ = true;
    if (words.has_function(function::call) ||
        (calls_at_each_move_ && (words.moves() || words.has_function(function::modal_call))))
      cycles_.call();
    if (words.has_function(function::call)) calls_at_each_move_ = false;
    run_functions(words, true);
    return true;
  }

  /// A block may be an M function, a feed or a move along one axis, with no path function before it.
  static bool starts_with_a_word(std::string_view text) {
    if (text.starts_with('I')) text.remove_prefix(1);
    return text.size() > 1 && std::string_view("XYZABCMF").find(text[0]) != std::string_view::npos &&
           (!is_letter(text[1]) || text.starts_with("FMAX"));
  }

  std::optional<CornerWord> next_corner() {
    if (!flow_) return std::nullopt;
    const std::string words = flow_->next_words();
    Scanner in(words, parameters_);
    const bool rounds = in.take_whole("RND");
    if (!rounds && !in.take_whole("CHF")) return std::nullopt;
    in.take("R");
    const double size = in.take_value().value_or(NAN);
    const double feed = in.take("F") ? in.take_value().value_or(0) : 0;
    has_made_the_corner_ = size >= 0;
    if (!(size > 0)) return std::nullopt;
    return CornerWord{rounds ? CornerWord::Kind::radius : CornerWord::Kind::side, size,
                      feed > 0 ? feed / (simulator_.modes().mm_per_unit != 1 ? heidenhain_feed_per_inch : 1) : 0};
  }

  void run_functions(const PathWords& words, bool is_after_the_move) {
    using namespace function;
    for (const int number : words.functions) {
      const bool is_late = std::ranges::count(at_the_end, number) > 0 || number == retract;
      if (is_late != is_after_the_move || std::ranges::count(idle, number) > 0) continue;
      Block& block = simulator_.next_block();
      if (number == forward_and_flood || number == reverse_and_flood) {
        block.codes = {{'M', 10 * (number - 10)}, {'M', code::flood}};
      } else if (number == per_turn || number == per_minute) {
        block.codes = {{'G', number == per_turn ? code::per_revolution : code::per_minute}};
      } else if (number == retract) {
        // It backs off along the tool's axis, as far as it can.
        block.codes = {{'G', code::rapid}, {'G', code::machine_move}};
        block.set('Z', 0);
      } else {
        block.codes = {{'M', 10 * number}};
      }
      simulator_.run_block();
    }
  }

  /// Returns false if the block is no assignment and no FN function.
  bool run_arithmetic(Scanner& in, Block& block) {
    const std::optional<double> function = in.take("FN") ? in.take_value() : std::nullopt;
    if (function) in.take(":");
    if (function && in.take("IF")) return flow_ ? flow_->jump_if(in) : skip_flow(block), true;
    constexpr int error = 14, print = 15, print_to_file = 16, read = 18;
    if (const double number = function.value_or(0); number == print || number == print_to_file) return true;
    if (function == read) in.take("SYSREAD");
    const std::string name = in.take_parameter();
    if (name.empty() || !in.take("=")) {
      if (function)
        block.skip(function == error ? "FN 14, which stops the program with a message"
                                     : fmt::format("FN {}", plain_number(*function)));
      return function.has_value();
    }
    parameters_.set(name, function == read ? NAN : (function ? value_of_function(in) : value_of_formula(in)));
    return true;
  }

  static double value_of_function(Scanner& in) {
    if (Scanner ahead = in; const std::optional<double> plain = ahead.take_formula()) return *plain;
    const double first = in.take_value().value_or(NAN);
    const std::string_view operation = in.rest().substr(0, 3);
    in.take(operation);
    const double second = in.take_value().value_or(NAN);
    if (operation == "DIV") return first / second;
    if (operation == "LEN") return std::hypot(first, second);
    const double angle = degrees(std::atan2(first, second));
    return operation != "ANG" ? NAN : (angle < 0 ? angle + 360 : angle);
  }

  double value_of_formula(Scanner& in) const {
    // A cycle's feed may be named.
    if (in.rest().find("MAX") != std::string_view::npos) return simulator_.profile().limits.rapid;
    if (in.rest().find("AUTO") != std::string_view::npos) return paths_.tool_feed;
    return in.take_formula().value_or(NAN);
  }

  void skip_flow(Block& block) {
    block.skip("subroutines and flow control");
    simulator_.lose_track();
  }

  /// Returns false if the block is none that is known.
  bool run_command(Scanner& in, Block& block) {
    if (in.take("END")) {
      is_closed_ = true;
      block.codes.push_back({'M', code::end});
      simulator_.run_block();
    } else if (in.take("CYCL")) {
      run_cycle(in, block);
    } else if (in.take_whole("TOOL")) {
      in.take("CALL") ? call_tool(in, block) : define_tool(in);
    } else if (in.take("LBL")) {
      if (flow_) flow_->pass_label(in);
    } else if (in.take_whole("CALL") || in.take("PGM CALL")) {
      run_call(in, block);
    } else if (in.take_whole("STOP")) {
      PathWords words = read_path_words(in, block);
      words.functions.insert(words.functions.begin(), 0);
      run_functions(words, false);
      run_functions(words, true);
    } else if (in.take_whole("PLANE")) {
      is_unknown_ = true;
      const std::string_view angles =
          in.rest().substr(0, std::min({in.rest().find("STAY"), in.rest().find("TURN"), in.rest().find("MOVE")}));
      if (angles.find_first_of("123456789Q") == std::string_view::npos) return true;
      block.skip("tilted planes, whose moves are traced as written");
      simulator_.lose(all_axes);
    } else {
      is_unknown_ = true;
      return in.take_whole("BLK") || in.take("FUNCTION RESET") || in.take("FUNCTION MODE MILL") || in.take("DECLARE");
    }
    return true;
  }

  void run_call(Scanner& in, Block& block) {
    if (in.take("LBL")) return flow_ ? flow_->call(in) : skip_flow(block);
    in.take("PGM");
    block.skip(fmt::format("{}, a program that is not in this file", excerpt(in.rest())));
    simulator_.lose_track();
    parameters_.forget_if([](const std::string& name) { return !name.starts_with("QL"); });
  }

  void run_cycle(Scanner& in, Block& block) {
    if (in.take("E"))
      block.complain(NoteKind::character, "the control writes CYCL, and may not read CYCLE; drop the E",
                     Severity::warning);
    if (in.take("DEF")) return cycles_.define(in);
    in.take("CALL");
    if (in.take("PAT")) {
      block.skip("cycles on a pattern or a table of points");
      return simulator_.lose(all_axes);
    }
    const bool has_a_place = in.take("POS");
    PathWords words = read_path_words(in, block);
    run_functions(words, false);
    // The height of the place is added to the cycle's surface.
    const std::optional<Coordinate> rise = std::exchange(words.axes.at(paths_.working_plane.normal), std::nullopt);
    if (has_a_place) paths_.run("L", words, std::nullopt);
    cycles_.call(rise ? rise->value : 0);
    run_functions(words, true);
  }

  void define_tool(Scanner& in) {
    in.take("DEF");
    const double number = in.take_value().value_or(NAN);
    if (in.take("L")) in.take_value();
    const double radius = in.take("R") ? in.take_value().value_or(NAN) : NAN;
    if (!std::isnan(number + radius)) simulator_.define_tool(number, radius * simulator_.modes().mm_per_unit);
  }

  void call_tool(Scanner& in, Block& block) {
    const bool is_named = in.rest().starts_with('"');
    const bool has_a_tool = is_named || Scanner(in).take_value();
    const std::string tool = has_a_tool ? in.take_label() : "";
    // Calling the tool that is in the spindle only changes its values.
    if (has_a_tool && (tool.empty() || std::exchange(tool_, tool) != tool)) {
      block.codes.push_back({'M', code::change_tool});
      is_named ? void(block.tool_name = tool.substr(1, tool.size() - 2))
               : block.set_or_doubt('T', parse_number(tool).value_or(NAN));
    }
    double oversize = 0;
    while (!in.at_end()) {
      const std::string_view rest = in.rest();
      if (in.take_whole("X") || in.take_whole("Y") || in.take("Z")) {
        paths_.working_plane = rest[0] == 'X' ? plane_yz : (rest[0] == 'Y' ? plane_zx : plane_xy);
      } else if (in.take("S")) {
        block.set_or_doubt('S', in.take_value().value_or(NAN));
      } else if (in.take("F")) {
        paths_.tool_feed = in.take_value().value_or(NAN);
      } else if (in.take("DL")) {
        block.marks.sets_the_machine = in.take_value() != 0;
      } else if (!rest.starts_with("DR2") && in.take("DR")) {
        oversize = in.take_value().value_or(NAN);
      } else {
        in.take_any();
      }
    }
    if (has_a_tool) simulator_.set_oversize(oversize * simulator_.modes().mm_per_unit);
    simulator_.run_block();
  }

  Simulator& simulator_;
  Playback* playback_ = nullptr;
  Parameters parameters_;
  Paths paths_;
  Cycles cycles_;
  std::optional<Flow> flow_;
  /// As the last TOOL CALL gave it.
  std::string tool_;
  bool has_begun_ = false;
  bool is_closed_ = false;
  /// The last line ended with `~`, and whether its block is one whose further lines mean nothing here.
  bool is_continued_ = false;
  bool is_unknown_ = false;
  bool has_made_the_corner_ = false;
  bool calls_at_each_move_ = false;
};

}  // namespace
}  // namespace heidenhain

std::unique_ptr<Language> read_heidenhain(Simulator& simulator) {
  return std::make_unique<heidenhain::Heidenhain>(simulator);
}

}  // namespace arcpost
