#include "post/holes.hpp"

#include <fmt/format.h>

#include "base/number.hpp"
#include "base/text.hpp"
#include "post/words.hpp"

namespace arcpost {
namespace {

/// In mm. A Heidenhain goes back into a hole to its set-up clearance over the last peck, so that may not be 0.
constexpr double least_clearance = 0.25;

std::string cycle_code(const Hole& hole, bool is_left_handed) {
  if (hole.exit == Hole::Exit::tap) return is_left_handed ? "G74" : "G84";
  if (hole.exit == Hole::Exit::feed) return hole.dwell > 0 ? "G89" : "G85";
  if (hole.exit == Hole::Exit::stopped) return "G86";
  if (hole.pecks.first > 0) return hole.pecks.breaks > 0 ? "G73" : "G83";
  return hole.dwell > 0 ? "G82" : "G81";
}

class CycleWriter {
 public:
  CycleWriter(const HoleCycle& cycle, const Profile& profile, const Precision& precision, const Values& values)
      : cycle_(cycle),
        hole_(cycle.hole),
        profile_(profile),
        precision_(precision),
        values_(values),
        words_(profile, precision.decimals, profile.text.leading_zero) {}

  Lines write() {
    if (profile_.dialect == Dialect::heidenhain) {
      write_heidenhain();
    } else if (profile_.dialect == Dialect::sinumerik) {
      write_sinumerik();
    } else {
      taps_rigidly() && profile_.tool.rigid_tap == RigidTap::g33_1 ? write_synchronised() : write_gcode();
    }
    return std::move(lines_);
  }

 private:
  [[nodiscard]] bool taps() const { return hole_.exit == Hole::Exit::tap; }
  [[nodiscard]] bool taps_rigidly() const { return taps() && (hole_.pitch != 0 || !profile_.codes.nist); }
  [[nodiscard]] double on_grid(double mm) const { return rounded(mm / precision_.mm_per_unit, precision_.decimals); }
  [[nodiscard]] std::string length(double mm) const { return plain_number(on_grid(mm), precision_.decimals); }
  [[nodiscard]] std::string feed(double mm_per_minute) const {
    return plain_number(values_.feed_word(mm_per_minute), values_.feed_decimals());
  }
  [[nodiscard]] std::string exit_feed() const { return feed(hole_.exit_feed > 0 ? hole_.exit_feed : hole_.feed); }
  [[nodiscard]] std::string pitch() const {
    constexpr int more_decimals = 1;  // its error adds up over the turns
    return plain_number(hole_.feed / values_.setup.speed / precision_.mm_per_unit, precision_.decimals + more_decimals);
  }
  [[nodiscard]] std::string with_word(std::string text, char letter, double mm) const {
    words_.word(text, letter, on_grid(mm));
    return text;
  }
  [[nodiscard]] std::string at(const std::string& start, Vec2 place) const {
    return with_word(with_word(start, 'X', place.x), 'Y', place.y);
  }

  void write_gcode() {
    if (taps() && profile_.tool.rigid_tap == RigidTap::m29) lines_.emplace_back("M29 S{speed}");
    std::string first = at((hole_.clear > hole_.approach ? "G98 " : "G99 ") + cycle_code(hole_, cycle_.is_left_handed),
                           cycle_.places.front());
    first = with_word(with_word(first, 'Z', hole_.bottom), 'R', hole_.approach);
    if (hole_.pecks.first > 0) first = with_word(first, 'Q', hole_.pecks.first);
    const double unit = profile_.program.dwell_unit > 0 ? profile_.program.dwell_unit : 1;
    if ((hole_.dwell > 0 && !taps()) || (hole_.exit == Hole::Exit::stopped && profile_.codes.nist))
      first += " P" + plain_number(hole_.dwell / unit, unit < 1 ? 0 : 3);
    words_.word(first, 'F', values_.feed_word(hole_.feed), values_.feed_decimals());
    lines_.push_back(first);
    for (std::size_t i = 1; i < cycle_.places.size(); ++i) lines_.push_back(at("", cycle_.places[i]).substr(1));
    lines_.emplace_back("G80");
  }

  void write_synchronised() {
    for (const Vec2 place : cycle_.places) {
      lines_.push_back(at("G0", place));
      lines_.push_back(with_word("G0", 'Z', hole_.approach));
      lines_.push_back(with_word("G33.1", 'Z', hole_.bottom) + " K" + pitch());
      if (hole_.clear > hole_.approach) lines_.push_back(with_word("G0", 'Z', hole_.clear));
    }
  }

  void write_sinumerik() {
    const std::string heights = fmt::format("{},{},{},{},", length(hole_.clear), length(hole_.top),
                                            length(hole_.approach - hole_.top), length(hole_.bottom));
    const std::string dwell = plain_number(hole_.dwell, 3);
    std::string call =
        hole_.dwell > 0 ? fmt::format("CYCLE82({},{})", heights, dwell) : fmt::format("CYCLE81({})", heights);
    if (hole_.pecks.first > 0)
      call =
          fmt::format("CYCLE83({},,{},0,0,0,1,{})", heights, length(hole_.pecks.first), hole_.pecks.breaks > 0 ? 0 : 1);
    if (hole_.exit == Hole::Exit::feed)
      call = fmt::format("CYCLE85({},{},{},{})", heights, dwell, feed(hole_.feed), exit_feed());
    if (taps())
      call = fmt::format("CYCLE84({},0,{},,{}{},0,{{speed}},{{speed}})", heights, cycle_.is_left_handed ? 4 : 3,
                         cycle_.is_left_handed ? "-" : "", pitch());
    lines_ = {"F" + feed(hole_.feed), "MCALL " + call};
    for (const Vec2 place : cycle_.places) lines_.push_back(at("G0", place));
    lines_.emplace_back("MCALL");
  }

  void write_heidenhain() {
    const double top = std::min(hole_.top, hole_.approach - least_clearance);
    const auto signed_length = [&](double mm) { return (on_grid(mm) >= 0 ? "+" : "") + length(mm); };
    const bool reams = hole_.exit == Hole::Exit::feed;
    const std::string dwell = "Q211=" + plain_number(hole_.dwell, 3) + " ;DWELL TIME AT DEPTH";
    lines_ = {taps() ? "CYCL DEF 207 RIGID TAPPING" : (reams ? "CYCL DEF 201 REAMING" : "CYCL DEF 200 DRILLING"),
              "Q200=" + length(hole_.approach - top) + " ;SET-UP CLEARANCE",
              "Q201=" + signed_length(hole_.bottom - top) + " ;DEPTH",
              taps() ? fmt::format("Q239={}{} ;THREAD PITCH", cycle_.is_left_handed ? '-' : '+', pitch())
                     : "Q206=" + feed(hole_.feed) + " ;FEED RATE FOR PLNGNG"};
    if (reams) lines_.insert(lines_.end(), {dwell, "Q208=" + exit_feed() + " ;RETRACTION FEED RATE"});
    if (!reams && !taps())
      lines_.insert(lines_.end(), {"Q202=" + length(hole_.pecks.first > 0 ? hole_.pecks.first : top - hole_.bottom) +
                                       " ;PLUNGING DEPTH",
                                   "Q210=0 ;DWELL TIME AT TOP"});
    lines_.push_back("Q203=" + signed_length(top) + " ;SURFACE COORDINATE");
    lines_.push_back("Q204=" + length(hole_.clear - top) + " ;2ND SET-UP CLEARANCE");
    if (!reams && !taps()) lines_.push_back(dwell);
    for (std::size_t i = 0; i + 1 < lines_.size(); ++i) lines_[i] += " ~";
    for (const Vec2 place : cycle_.places) lines_.push_back(at("L", place) + " R0 FMAX M99");
  }

  const HoleCycle& cycle_;
  const Hole& hole_;
  const Profile& profile_;
  const Precision& precision_;
  const Values& values_;
  WordFormat words_;
  Lines lines_;
};

}  // namespace

bool has_cycle_for(const Hole& hole, const Profile& profile) {
  const Hole::Pecks& pecks = hole.pecks;
  const bool is_gcode = profile.dialect == Dialect::gcode;
  // No cycle that all controllers share has uneven pecks, or pecks with anything else.
  const bool has_plain_pecks =
      pecks.first == 0 || (pecks.first == pecks.depth && pecks.decrement == 0 && hole.dwell == 0 &&
                           hole.exit == Hole::Exit::rapid && (pecks.breaks == 0 || pecks.breaks == Hole::always));
  if (!has_plain_pecks || hole.exit == Hole::Exit::special || hole.clear < hole.approach) return false;
  if (profile.dialect == Dialect::heidenhain &&
      (pecks.breaks > 0 || hole.bottom >= std::min(hole.top, hole.approach - least_clearance)))
    return false;
  if (hole.exit == Hole::Exit::tap)
    return profile.tool.rigid_tap != RigidTap::none || (is_gcode && hole.pitch == 0 && profile.accepts("G84"));
  if (!is_gcode) return hole.exit != Hole::Exit::stopped && hole.bottom < hole.top;
  const std::string code = cycle_code(hole, false);
  const bool has_own_exit = (hole.exit == Hole::Exit::feed && hole.exit_feed > 0 && hole.exit_feed != hole.feed) ||
                            (hole.exit == Hole::Exit::stopped && hole.dwell > 0 && !profile.codes.nist);
  // grblHAL's G83 feeds all the way down again after each peck.
  return profile.accepts(code) && profile.accepts("G98") && !has_own_exit && !(code == "G83" && profile.is_grblhal());
}

Lines lines_of(const HoleCycle& cycle, const Profile& profile, const Precision& precision, const Values& values) {
  return CycleWriter(cycle, profile, precision, values).write();
}

}  // namespace arcpost
