#include "interpret/cl/cl_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "interpret/cl/motion.hpp"
#include "interpret/playback.hpp"

namespace arcpost {
namespace cl {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

class ClData : public Language {
 public:
  explicit ClData(Simulator& simulator) : simulator_(simulator), motion_(simulator) {}

  void follow(Playback& playback) override { playback_ = &playback; }

  /// NX writes no end.
  [[nodiscard]] std::string_view missing_end(bool has_ended) const override {
    return has_ended || (motion_.is_from_nx && !is_continued_) ? "" : "FINI";
  }

  void run(std::string_view line) override {
    Block& block = simulator_.next_block();
    line = trim(line);
    if (!std::exchange(is_continued_, line.ends_with('$') && !line.ends_with("$$"))) whole_.clear();
    whole_ += line.substr(0, line.size() - (is_continued_ ? 1 : 0));
    constexpr std::size_t longest = 100000;  // bytes
    if (whole_.size() > longest) {
      is_continued_ = false;
      return block.complain(NoteKind::line_length,
                            "the record is over 100,000 characters long; mend the $ that continues it");
    }
    if (is_continued_) return;
    const std::string_view text = whole_;
    const std::size_t comment = std::min(text.find("$$"), text.size());
    // Creo's `$$->` and `$$*` are notes for its own posts.
    if (const std::string_view remark = text.substr(comment); remark.size() > 2 && remark[2] != '-' && remark[2] != '*')
      block.comment = remark.substr(2);
    const Record record(text.substr(0, comment));
    if (record.major.empty() && record.text.empty()) return;
    if (!record.fault.empty()) return block.complain(NoteKind::number, record.fault);
    if (is_one_of(record.major, {"LOAD", "LOADTL", "TOOL PATH"}) && motion_.end_cycle())
      block.complain(NoteKind::modal_group,
                     "the cycle is still on, so what follows may be holes or cuts; put CYCLE/OFF before this");
    if (!run_motion(record) && !run_switch(record) && !run_heading(record, block)) skip_record(record, "");
  }

 private:
  void skip_record(const Record& record, std::string_view word) {
    simulator_.next_block().skip(
        fmt::format("the record {}{}{}", excerpt(record.major), word.empty() ? "" : "/", excerpt(word)));
  }

  void run_code(char letter, int tenths) {
    simulator_.next_block().codes.push_back({letter, tenths});
    simulator_.run_block();
  }

  bool run_motion(const Record& record) {
    const std::string& major = record.major;
    if (major == "GOTO" || major == "GOHOME") {
      if (!std::exchange(is_ready_, true)) get_ready();
      motion_.is_rapid = motion_.is_rapid || major == "GOHOME";
      major == "GOHOME" && record.numbers.empty() ? go_home() : motion_.go_to(record);
    } else if (major == "RAPID") {
      motion_.is_rapid = true;
    } else if (major == "CIRCLE") {
      motion_.set_circle(record);
    } else if (major == "FEDRAT" || major == "CYCLE") {
      if (!has_units_) set_units(record.has("IPM") || record.has("IPR"));
      major == "FEDRAT" ? motion_.set_feed(record) : motion_.set_cycle(record);
    } else {
      return false;
    }
    return true;
  }

  void go_home() {
    motion_.is_rapid = false;
    Block& block = simulator_.next_block();
    block.codes = {{'G', code::rapid}, {'G', code::machine_move}};
    block.set('Z', 0);
    simulator_.run_block();
  }

  void set_units(bool in_inches) {
    has_units_ = true;
    run_code('G', in_inches ? code::inches : code::millimetres);
  }

  /// NX names no unit but that of its feeds.
  bool feeds_in_inches() {
    constexpr int most_lines = 200;
    Playback::Mark ahead = playback_ != nullptr ? playback_->next : Playback::Mark{};
    for (int i = 0; playback_ != nullptr && i < most_lines; ++i) {
      const Record record(playback_->look_at(ahead).value_or(""));
      if (record.major == "FEDRAT" || record.major == "CYCLE") return record.has("IPM") || record.has("IPR");
    }
    return false;
  }

  /// Before the first move of a tool.
  void get_ready() {
    if (!has_units_) set_units(feeds_in_inches());
    if (!named_tool_.empty() && std::exchange(loaded_name_, named_tool_) != named_tool_) {
      Block& block = simulator_.next_block();
      block.tool_name = named_tool_;
      block.codes.push_back({'M', code::change_tool});
      simulator_.run_block();
    }
    // A file that says nothing of the spindle still means it to turn.
    if (!simulator_.modes().spindle_on && turn_ != code::stop_spindle) run_code('M', turn_);
  }

  bool run_switch(const Record& record) {
    const std::string& major = record.major;
    if (major == "LOADTL" || (major == "LOAD" && record.has("TOOL"))) {
      load_tool(record);
    } else if (major == "SPINDL") {
      set_spindle(record);
    } else if (major == "COOLNT") {
      constexpr int mist = 70, off = 90;
      if (const std::string_view other = record.other_than({"ON", "FLOOD", "MIST", "OFF"}); !other.empty())
        return skip_record(record, other), true;
      run_code('M', record.has("OFF") ? off : (record.has("MIST") ? mist : code::flood));
    } else if (major == "CUTCOM") {
      if (const std::string_view other = record.other_than({"LEFT", "RIGHT", "OFF", "XYPLAN"}); !other.empty())
        return skip_record(record, other), true;
      Block& block = simulator_.next_block();
      if (!record.numbers.empty()) block.set('D', record.numbers.back());
      block.codes.push_back({'G', record.has("LEFT")
                                      ? code::left_compensation
                                      : (record.has("RIGHT") ? code::right_compensation : code::no_compensation)});
      simulator_.run_block();
    } else if (major == "DELAY" && record.numbers.size() == 1 && record.words.empty()) {
      Block& block = simulator_.next_block();
      block.codes.push_back({'G', code::dwell});
      block.set('P', record.numbers.front());
      simulator_.run_block();
    } else if (is_one_of(major, {"STOP", "OPSTOP", "FINI"})) {
      run_code('M', major == "FINI" ? code::end : (major == "STOP" ? 0 : 10));
      if (major == "FINI" && playback_ != nullptr) playback_->stop();
    } else {
      return false;
    }
    return true;
  }

  void load_tool(const Record& record) {
    Block& block = simulator_.next_block();
    if (record.numbers.empty()) return block.complain(NoteKind::missing_word, "the tool has no number; add one");
    block.set('T', record.numbers.front());
    if (record.after({"ADJUST"}).value_or(block['T']) != block['T'])
      block.skip("an ADJUST that is not the tool's own length");
    block.codes.push_back({'M', code::change_tool});
    loaded_name_ = named_tool_;
    is_ready_ = false;
    simulator_.run_block();
  }

  void set_spindle(const Record& record) {
    if (const std::string_view other = record.other_than({"RPM", "CLW", "CCLW", "ON", "OFF"}); !other.empty())
      return skip_record(record, other);
    Block& block = simulator_.next_block();
    if (!record.numbers.empty()) block.set('S', record.numbers.front());
    turn_ = record.has("OFF") ? code::stop_spindle : (record.has("CCLW") ? reverse : forward);
    block.codes.push_back({'M', turn_});
    simulator_.run_block();
  }

  bool run_heading(const Record& record, Block& block) {
    const std::string& major = record.major;
    if (major == "TOOL PATH") {
      motion_.is_from_nx = true;
      is_ready_ = false;
      block.comment = record.text;
      named_tool_ = record.words.size() > 1 ? record.words.back().name : "";
    } else if (is_one_of(major, {"PARTNO", "PPRINT", "REMARK", "INSERT"})) {
      // To other posts an INSERT is code to copy. SolidWorks puts remarks there.
      const std::string_view text = record.text;
      if (major == "INSERT" && text.size() > 1 && (text[0] == 'G' || text[0] == 'M') && is_digit(text[1])) return false;
      block.comment = text;
    } else if (is_one_of(major, {"UNIT", "UNITS"})) {
      if (!record.other_than({"MM", "INCH", "INCHES"}).empty()) return false;
      set_units(!record.has("MM"));
    } else if (major == "MSYS" || major == "CSYS") {
      see_frame(record, block);
    } else if (major == "SETUP") {
      if (record.has("START") && ++setups_ > 1) stop_for_a_setup(block);
    } else {
      const bool is_unmoved = std::ranges::all_of(record.numbers, [](double number) { return number == 0; });
      return is_one_of(major, {"PAINT", "TLDATA", "CUTTER", "MACHIN", "SELECT", "SELCTL", "FROM", "END-OF-PATH",
                               "MULTAX", "END"}) ||
             major.starts_with("CSI_SET") || (major == "TRNTYP" && is_unmoved);
    }
    return true;
  }

  /// NX's points are in its MSYS already. SolidWorks's stand in the part's frame, whatever its CSYS is.
  void see_frame(const Record& record, Block& block) {
    const std::vector<double>& numbers = record.numbers;
    if (record.major == "MSYS") {
      motion_.is_from_nx = true;
      if (first_frame_.empty()) first_frame_ = numbers;
      if (numbers != first_frame_) block.skip("a second MSYS, whose moves are traced as written");
      return;
    }
    constexpr std::size_t z_of_the_tools_axis = 10;
    constexpr double upright = 0.999999;
    const std::vector<double> unmoved{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    if (numbers.size() != unmoved.size() || numbers[z_of_the_tools_axis] < upright) {
      block.skip("a tilted setup, whose moves are traced as written");
    } else if (numbers != unmoved) {
      block.complain(NoteKind::assumption,
                     "the points are taken as they stand, and not shifted or turned by this CSYS; set the zero at the "
                     "part's own origin",
                     Severity::warning);
    }
  }

  void stop_for_a_setup(Block& block) {
    block.complain(NoteKind::assumption,
                   "another setup starts here, so the machine stops; see that the part lies as that needs",
                   Severity::warning);
    go_home();
    run_code('M', code::stop_spindle);
    run_code('M', 0);
    is_ready_ = false;
  }

  static constexpr int forward = 30, reverse = 40;

  Simulator& simulator_;
  Playback* playback_ = nullptr;
  Motion motion_;
  /// The record so far, which a `$` carries on to the next line.
  std::string whole_;
  bool is_continued_ = false;
  bool has_units_ = false;
  bool is_ready_ = false;
  /// The M code of the spindle, as the file last set it.
  int turn_ = forward;
  int setups_ = 0;
  /// The tool that the path names, and the one in the spindle.
  std::string named_tool_;
  std::string loaded_name_;
  std::vector<double> first_frame_;
};

}  // namespace
}  // namespace cl

std::unique_ptr<Language> read_cl_data(Simulator& simulator) { return std::make_unique<cl::ClData>(simulator); }

Profile cl_data_profile() {
  Profile profile;
  profile.name = "cl";
  profile.dialect = Dialect::cl_data;
  profile.program.needs_end = true;
  profile.arcs.mismatch = 0.02;  // mm: NX rounds a circle to its path's tolerance
  profile.change.call = {"LOAD/TOOL,{tool}"};
  profile.change.is_expected = true;
  profile.codes.accepted = "G0-4 G17-21 G40-42 G53 M0-9";
  return profile;
}

bool is_a_cl_record(std::string_view line) {
  const std::size_t slash = line.find('/');
  return slash != std::string_view::npos &&
         cl::is_one_of(upper_case(trim(line.substr(0, slash))), {"GOTO", "FEDRAT", "TOOL PATH", "LOADTL", "PARTNO"});
}

}  // namespace arcpost
