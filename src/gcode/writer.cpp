#include "gcode/writer.hpp"

#include <fmt/core.h>

#include <optional>

#include "base/text.hpp"
#include "gcode/conversational.hpp"
#include "gcode/number.hpp"
#include "gcode/speller.hpp"

namespace arcpost {
namespace {

class Writer {
 public:
  Writer(const Profile& profile, const Precision& precision, const ProgramInfo& info)
      : profile_(profile),
        precision_(precision),
        info_(info),
        rounder_(profile, precision),
        speller_(profile, precision.decimals, profile.text.leading_zero),
        is_conversational_(profile.dialect == Dialect::heidenhain) {}

  void write(const Toolpath& toolpath, const std::function<void(ProgramPart&)>& take) {
    frame(profile_.program.header);
    if (profile_.arcs.form == ArcForm::absolute && profile_.dialect == Dialect::gcode &&
        out_.text.find("G90.1") == std::string::npos && accepts("G90.1"))
      line("G90.1");
    comment("arcpost " + info_.name);
    for (const Step& step : toolpath) {
      std::visit([&](const auto& kind) { spell(kind); }, step);
      constexpr std::size_t part_size = 200000;  // bytes: enough to be worth a thread, and it stays in the cache
      if (out_.text.size() < part_size) continue;
      take(out_);
      out_.text.clear();
      out_.intents.clear();
    }
    frame(profile_.program.footer);
    take(out_);
  }

 private:
  [[nodiscard]] bool accepts(std::string_view code) const {
    return profile_.codes.accepted.find(code) != std::string::npos;
  }
  [[nodiscard]] bool in_inches() const { return precision_.mm_per_unit != 1; }

  std::string& begin_line() {
    constexpr std::uint32_t largest_line_number = 99999;
    if (is_conversational_) out_.text += fmt::format("{} ", lines_);
    if (!is_conversational_ && profile_.text.line_numbers)
      out_.text += fmt::format("N{} ", lines_ % largest_line_number + 1);
    return out_.text;
  }

  void end_line() {
    out_.text += '\n';
    ++lines_;
  }

  void line(std::string_view text) {
    if (text.empty()) return;
    // Neither the tape mark nor the program number may have a line number.
    (text.front() == '%' || text.front() == 'O' ? out_.text : begin_line()) += text;
    end_line();
  }

  void comment(std::string_view text) {
    constexpr std::size_t longest = 60;
    constexpr int frame_length = 10;  // a line number and the brackets
    const int room = profile_.text.line_length - frame_length;
    std::string safe = harmless_text(
        text, profile_.text.line_length > 0 ? std::min<std::size_t>(longest, std::max(room, 0)) : longest);
    if (!profile_.text.reads_lower_case) safe = upper_case(safe);
    if (profile_.text.comments != CommentStyle::none)
      line(profile_.text.comments == CommentStyle::brackets ? "(" + safe + ")" : "; " + safe);
  }

  void frame(const Lines& lines) {
    constexpr std::size_t longest_name = 16;
    std::string name = upper_case(harmless_text(info_.name, longest_name));
    for (char& c : name) c = is_letter(c) || is_digit(c) ? c : '_';
    const std::string blend =
        plain_number(blending_for(info_.tolerance, precision_) / precision_.mm_per_unit, precision_.decimals);
    for (std::string text : lines) {
      text = replace_all(replace_all(text, "{blending}", profile_.program.blending), "{tolerance}", blend);
      text = replace_all(replace_all(text, "{units}", in_inches() ? profile_.program.inch : profile_.program.mm),
                         "{number}", fmt::format("{:04}", info_.number));
      line(replace_all(text, "{name}", name.empty() ? "PART" : name));
    }
  }

  [[nodiscard]] int speed_decimals() const {
    return profile_.tool.kind == Tool::laser && profile_.tool.full_power < 100 ? 3 : 0;
  }

  void tool_lines(const Lines& lines, double speed) {
    for (const std::string& text : lines) line(replace_all(text, "{speed}", plain_number(speed, speed_decimals())));
  }

  void spell(const Label& label) { comment("path " + label.text); }

  void spell(const ToolOff& /*step*/) {
    tool_lines(profile_.tool.kind == Tool::pen ? profile_.tool.pen_up : profile_.tool.off, 0);
  }

  void spell(const ToolOn& on) {
    const Profile::ToolCodes& tool = profile_.tool;
    const std::array by_kind{&tool.spindle_on, &tool.laser_on, &tool.torch_on, &tool.pen_down};
    tool_lines(*by_kind.at(static_cast<std::size_t>(tool.kind)), on.speed);
    speed_ = on.speed;
    feed_.reset();  // a user's lines may have set another
  }

  void spell(const Dwell& dwell) {
    if (is_conversational_) line("CYCL DEF 9.0 DWELL TIME");
    line(replace_all(replace_all(profile_.program.dwell, "{seconds}", plain_number(dwell.seconds, 3)), "{milliseconds}",
                     plain_number(dwell.seconds * 1000, 0)));
  }

  void rapid(std::initializer_list<std::size_t> axes) {
    std::string& text = begin_line();
    is_conversational_ ? void(text += 'L') : speller_.motion(text, 0);
    for (const std::size_t axis : axes) speller_.word(text, static_cast<char>('X' + axis), at_[axis]);
    if (is_conversational_) text += " R0 FMAX";
    // These firmwares run G0 at the last feed, and keep its F for the moves after it.
    if (profile_.codes.printer) feed_word(text, profile_.limits.rapid / (axes.size() == 1 ? slower_in_z : 1));
    end_line();
    if (profile_.codes.printer) feed_.reset();
  }

  void spell(const RapidToHeight& move) {
    meant_.z = move.z;
    at_.z = rounder_.on_grid(move.z);
    rapid({2});
  }

  void spell(const RapidAcross& move) {
    meant_ = {move.to.x, move.to.y, meant_.z};
    at_ = {rounder_.on_grid(move.to.x), rounder_.on_grid(move.to.y), at_.z};
    rapid({0, 1});
  }

  void spell(const Feeds& feeds) {
    for (const ToolMove& move : feeds.moves) {
      const double tolerance = std::max<double>(move.tolerance, feeds.tolerance);
      const double slack = std::max(std::min(tolerance - move.deviation, feeds.tolerance), precision_.allowance);
      printed_.clear();
      rounder_.round({plane_xy, {meant_.xy(), move.to.xy(), move.bulge}, meant_.z, move.to.z, feeds.lines_only}, at_,
                     rounder_.on_grid(move.to), slack, printed_);
      for (const PrintedMove& printed : printed_) {
        feed_move(printed, move.feed);
        out_.intents.push_back({lines_, move.role, static_cast<float>(move.deviation + printed.error),
                                static_cast<float>(tolerance), static_cast<float>(slack),
                                static_cast<float>(feeds.tool_diameter), printed.meant_middle, printed.meant_end});
      }
      meant_ = move.to;
    }
  }

  void feed_word(std::string& text, double mm_per_minute) {
    const double per_unit = is_conversational_ && in_inches() ? heidenhain_feed_per_inch : 1;
    const int decimals = in_inches() ? 2 : 1;
    const double feed =
        std::max(rounded(per_unit * mm_per_minute / precision_.mm_per_unit, decimals), 1 / powers_of_ten.at(decimals));
    if (feed != feed_) speller_.word(text, 'F', feed, decimals);
    feed_ = feed;
  }

  void feed_move(const PrintedMove& move, double feed) {
    is_conversational_ ? conversational_move(move) : speller_.move(begin_line(), move, plane_xy, at_, false);
    feed_word(out_.text, feed);
    if (profile_.tool.kind == Tool::laser && profile_.tool.power_on_moves)
      speller_.word(out_.text, 'S', speed_.value_or(0), speed_decimals());
    end_line();
    at_ = move.to;
  }

  void conversational_move(const PrintedMove& move) {
    const bool by_radius = profile_.arcs.form == ArcForm::radius;
    if (move.turn != 0 && !by_radius) {
      const bool is_absolute = profile_.arcs.form == ArcForm::absolute;
      speller_.word(begin_line() += "CC", 'X', move.centre.x + (is_absolute ? 0 : at_.x));
      speller_.word(out_.text, 'Y', move.centre.y + (is_absolute ? 0 : at_.y));
      end_line();
    }
    std::string& text = begin_line() += move.turn == 0 ? "L" : (by_radius ? "CR" : "C");
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (move.to[axis] != at_[axis] || (move.turn != 0 && axis < 2))
        speller_.word(text, static_cast<char>('X' + axis), move.to[axis]);
    }
    if (move.turn != 0 && by_radius) speller_.word(text, 'R', move.radius);
    if (move.turn != 0) text += move.turn > 0 ? " DR+" : " DR-";
  }

  static constexpr double slower_in_z = 5;  // these machines lift on a screw

  const Profile& profile_;
  const Precision& precision_;
  const ProgramInfo& info_;
  Rounder rounder_;
  Speller speller_;
  bool is_conversational_;
  ProgramPart out_;
  std::uint32_t lines_ = 0;
  Vec3 at_;  // as printed
  Vec3 meant_;
  std::optional<double> feed_;
  std::optional<double> speed_;
  std::vector<PrintedMove> printed_;
};

}  // namespace

void write_program(const Toolpath& toolpath, const Profile& profile, const Precision& precision,
                   const ProgramInfo& info, const std::function<void(ProgramPart&)>& take) {
  Writer(profile, precision, info).write(toolpath, take);
}

}  // namespace arcpost
