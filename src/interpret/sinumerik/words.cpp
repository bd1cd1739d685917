#include "interpret/sinumerik/words.hpp"

#include <fmt/format.h>

#include "base/number.hpp"

namespace arcpost::sinumerik {
namespace {

bool is_among(std::string_view name, std::string_view names) {
  for (std::size_t at = names.find(name); at != std::string_view::npos; at = names.find(name, at + 1)) {
    if (names[at - 1] == ' ' && names[at + name.size()] == ' ') return true;
  }
  return false;
}

// Each list starts and ends with a space.
/// These leave the programmed path as it is.
constexpr std::string_view idle_keywords =
    " STOPRE SOFT BRISK DRIVE FFWON FFWOF CFC CFTCP CFIN NORM KONT KONTC KONTT DIAMOF CDON CDOF COMPCAD COMPON COMPOF "
    "COMPCURV"
    " COMPSURF CUT2D CUT2DF DYNNORM DYNPOS DYNROUGH DYNSEMIFIN DYNFINISH TRAFOOF ORIWKS ORIMKS ORIAXES ORIVECT ORISON "
    "ORISOF"
    " WALIMON WALIMOF SBLON SBLOF DISPLON DISPLOF MSG WORKPIECE CYCLE832 FGROUP FNORM UPATH SPATH SETMS TOROTOF PAROTOF"
    " TOFFOF CUTCONOF STOPFIFO STARTFIFO SAVE GROUP_BEGIN GROUP_END WRITE DELETE ";
constexpr std::string_view idle_addresses =
    " CTOL OTOL ATOL ADIS ADISPOS LIMS FP FGREF FL ACC JERKLIM VELOLIM DISC FRC FRCM ";
constexpr std::string_view frame_keywords = " TRANS ATRANS ROT AROT SCALE ASCALE MIRROR AMIRROR ";
/// Commands of the language that are no subprogram, and are not simulated.
constexpr std::string_view other_keywords =
    " TRAORI TRANSMIT TRACYL TRAANG DIAMON DIAM90 ASPLINE BSPLINE CSPLINE POLY INVCW INVCCW TOFRAME TOROT PAROT ROTS "
    "AROTS CUT3DC CUT3DF ";
constexpr std::string_view other_addresses = " OFFN MEAS MEAW POS POSA DISR DISCL FAD TOFFL TOFFR TCARR LEAD TILT OVR ";
constexpr std::string_view flow_keywords =
    " GOTOF GOTOB GOTO GOTOC GOTOS IF ELSE ENDIF CASE WHILE ENDWHILE FOR ENDFOR LOOP ENDLOOP REPEAT REPEATB UNTIL ";
constexpr std::string_view synchronised_actions = " ID IDS WHEN WHENEVER EVERY FROM DO CANCEL ";

class WordReader {
 public:
  WordReader(std::string_view text, Variables& variables, Flow* flow, Block& block)
      : text_(text), variables_(variables), flow_(flow), block_(block) {}

  LineWords read() {
    while (take_symbol(text_, ""), !text_.empty()) {
      if (starts_with_a_name(text_)) {
        read_named();
      } else if (is_letter(text_.front())) {
        read_address();
      } else {
        refuse(NoteKind::character, fmt::format("`{}` cannot stand here; a comment starts with ;",
                                                excerpt(text_.substr(0, text_.find(' ')))));
      }
      if (std::string fault = variables_.take_fault(); !fault.empty()) refuse(NoteKind::number, std::move(fault));
    }
    return std::move(words_);
  }

 private:
  void refuse(NoteKind kind, std::string message) {
    block_.complain(kind, std::move(message));
    block_.problems.back().is_beyond_doubt = true;
    text_ = {};
  }

  void skip_the_rest(std::string what) {
    block_.skip(std::move(what));
    text_ = {};
  }

  /// NaN is reported.
  double take_known_value() {
    const double value = variables_.take_value(text_);
    if (std::isnan(value)) block_.skip(std::string(unknown_values));
    return value;
  }

  void read_address() {
    const char letter = text_.front();
    std::string_view after = text_.substr(1);
    if (letter == 'R' && (after.starts_with('[') || (!after.empty() && is_digit(after.front()))))
      return read_assignment(variables_.take_variable(text_));
    if (letter == 'L' && !after.empty() && is_digit(after.front())) {
      const std::size_t end = std::min(text_.find_first_not_of("0123456789", 1), text_.size());
      const std::string name(text_.substr(0, end));
      text_.remove_prefix(end);
      return read_call(name);
    }
    std::optional<double> extension;
    if (take_symbol(after, "[")) {
      extension = variables_.take_value(after);
      take_symbol(after, "]");
    }
    WrittenNumber number;
    std::string_view rest = after.substr(
        static_cast<std::size_t>(read_number(after.data(), after.data() + after.size(), false, number) - after.data()));
    if (take_symbol(rest, "=")) {
      text_ = rest;
      return read_assigned(letter, number.digits > 0 ? number.value() : extension);
    }
    if (number.digits == 0)
      return refuse(NoteKind::number, fmt::format("{} has no number; give it one, or = and an expression", letter));
    text_ = rest;
    // The machine's builder may have made a macro of an M code, which then takes arguments.
    if (letter == 'M' && text_.starts_with('(') && text_.size() > 1 && !is_letter(text_[1]))
      return skip_the_rest(fmt::format("M{} with arguments", plain_number(number.value())));
    store(letter, number.value());
  }

  void store(char letter, double value) {
    if (letter != 'G' && letter != 'M') return block_.set_or_doubt(letter, value);
    if (std::isnan(value)) return void(block_.marks.jumps = true);
    if (value < 0 || 10 * value > most_code_tenths)
      return block_.skip(fmt::format("{}{}", letter, plain_number(value)));
    block_.codes.push_back({letter, static_cast<int>(std::lround(10 * value))});
  }

  /// Takes `AC(`, `IC(` or the like, and returns its name.
  std::string_view take_dimension() {
    take_symbol(text_, "");
    std::string_view rest = text_;
    const std::string_view name = take_name(rest);
    if (name.empty() || !is_among(name, " AC IC DC ACP ACN ") || !take_symbol(rest, "(")) return {};
    text_ = rest;
    return name;
  }

  double take_dimensioned(std::string_view dimension) {
    const double value = take_known_value();
    if (!dimension.empty() && !take_symbol(text_, ")") && !std::isnan(value))
      refuse(NoteKind::number, "a ) is missing here; mend the expression");
    return value;
  }

  void read_assigned(char letter, std::optional<double> extension) {
    block_.marks.computed = true;
    if (letter == 'T' && take_symbol(text_, "\"")) {
      block_.tool_name = text_.substr(0, text_.find('"'));
      text_.remove_prefix(std::min(text_.size(), block_.tool_name.size() + 1));
      return;
    }
    const std::string_view dimension = take_dimension();
    const double value = take_dimensioned(dimension);
    const bool is_a_centre = letter >= 'I' && letter <= 'K';
    if (extension && is_a_centre) return void(words_.path.via.at(static_cast<std::size_t>(letter - 'I')) = value);
    if (extension && letter >= 'A' && letter <= 'C' && *extension > 1) return block_.skip("the tool's orientation");
    if (extension > 1 && (letter == 'S' || letter == 'M')) return block_.skip("further spindles");
    store(letter, value);
    if (!dimension.empty()) (dimension == "IC" ? block_.incremental : block_.absolute) |= letter_bit(letter);
  }

  void read_assignment(const std::string& name) {
    block_.marks.computed = true;
    if (!take_symbol(text_, "="))
      return refuse(NoteKind::number, fmt::format("{} stands alone; give it = and a value", excerpt(name)));
    variables_.take_assignment(name, text_);
  }

  void read_named() {
    const std::string_view start = text_;
    const std::string name(take_name(text_));
    if (is_among(name, synchronised_actions)) return skip_the_rest("synchronised actions");
    if (is_among(name, flow_keywords)) return read_flow(name);
    std::string_view rest = text_;
    const bool has_an_index = take_symbol(rest, "[");
    if (!has_an_index && !take_symbol(rest, "=")) return read_keyword(name);
    if (name.starts_with('$')) return read_system_assignment(name, start);
    const std::string variable = variables_.take_variable(text_ = start);
    const bool is_an_address = is_among(name, idle_addresses) || is_among(name, other_addresses) ||
                               is_among(name, " SPOS SPOSA CR AR AP RP TURN RPL RND RNDM CHF CHR FB ");
    if (!is_an_address) return read_assignment(variable);
    take_symbol(text_, "=");
    const std::string_view dimension = take_dimension();
    read_named_address(name, take_dimensioned(dimension), dimension == "IC");
  }

  void read_system_assignment(const std::string& name, std::string_view start) {
    variables_.take_variable(text_ = start);
    if (!take_symbol(text_, "="))
      return refuse(NoteKind::number, fmt::format("{} stands alone; give it = and a value", excerpt(name)));
    // Frames are joined by a colon.
    do {
      variables_.take_value(text_);
    } while (take_symbol(text_, ":"));
    block_.marks.sets_the_machine = true;
    // A stored zero is taken for the program's, whatever it is.
    if (name.ends_with("FRAME")) block_.skip("frames that are assigned, whose moves are traced as written");
  }

  void read_named_address(const std::string& name, double value, bool is_a_step) {
    PathWords& path = words_.path;
    using Kind = CornerWord::Kind;
    if (name == "CR") block_.set_or_doubt('R', value);
    if (name == "AR") path.opening_angle = value;
    if (name == "AP") std::tie(path.polar_angle, path.angle_is_a_step) = std::pair(value, is_a_step);
    if (name == "RP") path.polar_radius = value;
    if (name == "TURN") path.turns = value;
    if (name == "RPL") path.plane_angle = value;
    if (name == "RNDM") words_.modal_rounding = value;
    if (name == "FB" && value > 0) block_.own_feed = value;
    if ((name == "RND" || name == "CHF" || name == "CHR") && value > 0)
      block_.corner = {name == "RND" ? Kind::radius : (name == "CHF" ? Kind::face : Kind::side), value};
    // Turning the spindle to an angle stops it.
    if (name.starts_with("SPOS")) block_.codes.push_back({'M', code::stop_spindle});
    if (is_among(name, other_addresses) && (name != "OFFN" || value != 0)) block_.skip(name);
  }

  void read_flow(const std::string& keyword) {
    if (flow_ != nullptr && flow_->run(keyword, text_)) return;
    block_.marks.jumps = true;
    skip_the_rest("subroutines and flow control");
  }

  void read_keyword(const std::string& name) {
    if (name == "DEF") return variables_.take_declaration(text_);
    if (name == "EXTERN" || name == "PROC") return void(text_ = {});
    if (name == "MCALL") return void(words_.sets_modal_call = true);
    if (name == "SUPA") return block_.codes.push_back({'G', code::machine_move});
    if (name == "CIP" || name == "CT") return void(words_.path.circle = name == "CIP" ? "CIP" : "CT");
    if (is_among(name, frame_keywords)) return void(words_.path.frame = name);
    if (name == "MSG" && text_.find('"') != std::string_view::npos) {
      const std::string_view quoted = text_.substr(text_.find('"') + 1);
      block_.comment = quoted.substr(0, quoted.find('"'));
    }
    // The text of a message is any that the operator is to read.
    if (name == "MSG" || name == "WORKPIECE") return void(text_ = {});
    if (name == "CALL" || name == "EXTCALL" || name == "PCALL") {
      block_.marks.jumps = true;
      return skip_the_rest("subprograms that are called by their path");
    }
    const bool is_a_command = name == "RET" || is_among(name, idle_keywords) || is_among(name, other_keywords);
    if (!is_a_command) return read_call(name);
    if (take_symbol(text_, "(")) variables_.take_arguments(text_);
    words_.returns = words_.returns || name == "RET";
    if (is_among(name, other_keywords)) block_.skip(name);
  }

  void read_call(const std::string& name) {
    if (words_.call) block_.skip(fmt::format("{}, a command that is not known", excerpt(words_.call->name)));
    words_.call = {name, take_symbol(text_, "(") ? variables_.take_arguments(text_) : Variables::Arguments()};
  }

  std::string_view text_;
  Variables& variables_;
  Flow* flow_;
  Block& block_;
  LineWords words_;
};

}  // namespace

LineWords read_words(std::string_view text, Variables& variables, Flow* flow, Block& block) {
  return WordReader(text, variables, flow, block).read();
}

}  // namespace arcpost::sinumerik
