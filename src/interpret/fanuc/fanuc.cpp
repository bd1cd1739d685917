#include "interpret/fanuc/fanuc.hpp"

#include <algorithm>

#include "interpret/simulator.hpp"

namespace arcpost {
namespace {

/// In tenths, as in `Code`.
namespace fanuc_code {
constexpr int cartesian = 150, polar = 160, no_scaling = 500, no_mirror = 501, scale = 510, mirror = 511;
constexpr int extra_offset = 541, rigid_tap = 842, rigid_left_tap = 843;
// Haas's own.
constexpr int bolt_circle = 700, bolt_arc = 710, bolt_line = 720, haas_no_mirror = 1000, haas_mirror = 1010;
constexpr int first_haas_offset = 1100, last_haas_offset = 1290, haas_offset = 1540;
}  // namespace fanuc_code

/// Rewrites the words in which these controls differ from plain G-code.
class Fanuc : public Language {
 public:
  explicit Fanuc(Simulator& simulator) : simulator_(simulator) {}

  void run(std::string_view line) override {
    Block& block = simulator_.next_block();
    // In the ISO code that a control sends, a colon stands for the O of a program's number.
    if (line.size() > 1 && line[0] == ':' && is_digit(line[1])) line = renamed_ = "O" + std::string(line.substr(1));
    simulator_.lexer().read(line, block);
    pattern_ = code::none;
    const bool calls_a_macro = has_code(block, code::call_macro);
    if (!calls_a_macro)
      block.take_codes([&](Code& code) { return code.letter == 'G' && translate(code.tenths, block); });
    if (is_polar_ && !calls_a_macro) read_as_polar(block);
    if (pattern_ != code::none) return drill_pattern(block);
    simulator_.run_block();
  }

 private:
  static bool has_code(const Block& block, int tenths) {
    return std::ranges::any_of(block.codes, [&](Code code) { return code.letter == 'G' && code.tenths == tenths; });
  }

  /// Returns whether the code is dealt with, and so leaves the block.
  bool translate(int& tenths, Block& block) {
    using namespace fanuc_code;
    if (tenths <= code::anticlockwise) {
      if (tenths % 10 == 0) motion_ = tenths;
      return false;
    }
    // G80 ends a cycle, and the last of G0 to G3 is in force again.
    if (tenths == code::cancel_motion) {
      simulator_.resume_motion(motion_);
      block.marks.fragile = true;
      return true;
    }
    if (tenths == rigid_tap || tenths == rigid_left_tap) tenths = tenths == rigid_tap ? code::tap : code::left_tap;
    if (!simulator_.is_whole()) return false;
    if (tenths >= first_haas_offset && tenths <= last_haas_offset && tenths % 10 == 0) {
      block.extra_offset = (tenths - first_haas_offset) / 10 + 1;
      return true;
    }
    if ((tenths == extra_offset || tenths == haas_offset) && block.has('P')) {
      block.extra_offset = static_cast<int>(std::clamp(block['P'], 1.0, 1.0 * Offsets::extra_systems));
      block.letters &= ~letter_bit('P');
      return true;
    }
    // Here L20 is for the extra work offsets, and does not count from the tool. L10 to L13 fill the tool table.
    if (tenths == code::set_system && block.has('L') && (block['L'] == 20 || (block['L'] >= 10 && block['L'] <= 13))) {
      drop_words(block, letters_of("LPRXYZABC"));
      block.marks.sets_the_machine = true;
      return true;
    }
    if (tenths == polar || tenths == cartesian) {
      is_polar_ = tenths == polar;
      return true;
    }
    if (tenths >= bolt_circle && tenths <= bolt_line && block.has('I') && block.has('L') && block.unknown == 0) {
      pattern_ = tenths;
      return true;
    }
    return set_frame(tenths, block);
  }

  /// Returns false if the code is not for the frame.
  bool set_frame(int tenths, Block& block) {
    using namespace fanuc_code;
    const bool takes_words = tenths == code::rotate || tenths == scale || tenths == mirror || tenths == haas_mirror;
    const bool ends_a_mirror = tenths == no_mirror || tenths == haas_no_mirror;
    // On a lathe G50 limits the speed, or says where the tool is.
    const bool ends_scaling = tenths == no_scaling && (block.letters & letters_of("SXZUW")) == 0;
    if (!takes_words && !ends_a_mirror && !ends_scaling && tenths != code::no_rotation) return false;
    if (tenths == code::no_rotation) turn_ = {};
    if (ends_scaling) scale_ = {};
    const Modes modes = simulator_.modes_after(block);
    const Vec3 centre = aimed_at(block, modes, simulator_.position(), simulator_.offset());
    if (takes_words && (modes.incremental || block.unknown != 0 || modes.compensating ||
                        (tenths == code::rotate && (modes.plane != plane_xy || !block.has('R'))))) {
      block.skip(tenths == code::rotate ? "G68 outside G17 and G90, or with no R"
                                        : "scaling and mirroring under G91, G41 or G42");
      simulator_.lose(all_axes);
    } else if (tenths == code::rotate) {
      turn_ = Frame::turn(centre.xy(), radians(block['R']));
    } else if (tenths == scale) {
      set_scale(block, centre);
    } else if (takes_words || ends_a_mirror) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool is_named = block.has(static_cast<char>('X' + axis));
        if (is_named) mirror_centre_[axis] = centre[axis];
        if (is_named || (ends_a_mirror && simulator_.named_axes() == 0)) mirror_factors_[axis] = takes_words ? -1 : 1;
      }
    }
    if (takes_words || ends_a_mirror) drop_words(block, letters_of("XYZIJKPR"));
    simulator_.set_frame(Frame::scale(mirror_centre_, mirror_factors_) * scale_ * turn_);
    return true;
  }

  static void drop_words(Block& block, Letters letters) {
    block.drop(letters);
    std::erase_if(block.problems, [&](const Note& problem) {
      return problem.letter != 0 && (letter_bit(problem.letter) & letters & letters_of("IJK")) != 0;
    });
  }

  void set_scale(Block& block, const Vec3& centre) {
    // With no point, a factor counts in thousandths.
    const auto factor = [&](char letter) {
      return block[letter] / ((block.pointed & letter_bit(letter)) != 0 || block.marks.computed ? 1 : 1000);
    };
    Vec3 factors{1, 1, 1};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto own = static_cast<char>('I' + axis);
      if (block.has(own) || block.has('P')) factors[axis] = factor(block.has(own) ? own : 'P');
    }
    constexpr double least_factor = 1e-6;
    if ((block.letters & letters_of("PIJK")) == 0 || std::abs(factors.x * factors.y * factors.z) < least_factor) {
      block.skip("scaling by a factor that only the machine knows");
      return simulator_.lose(all_axes);
    }
    scale_ = Frame::scale(centre, factors);
  }

  /// Under G16, X is a radius and Y an angle.
  void read_as_polar(Block& block) {
    const bool has_other_use = has_code(block, code::dwell) || has_code(block, code::home) ||
                               has_code(block, code::second_home) || has_code(block, code::machine_move) ||
                               has_code(block, code::local_offset) || has_code(block, code::set_system);
    if ((block.letters & letters_of("XY")) == 0 || has_other_use) return;
    const Modes modes = simulator_.modes_after(block);
    if (modes.plane != plane_xy || (modes.incremental && block.has('X'))) {
      block.skip("polar coordinates outside G17, or with a radius under G91");
      block.unknown |= letters_of("XY");
      return;
    }
    if (block.has('X')) block.polar_radius = block['X'];
    if (block.has('Y')) block.polar_angle = block['Y'];
    block.letters &= ~letters_of("XY");
  }

  /// Haas's G70, G71 and G72 run the active cycle on a circle, an arc or a line of holes.
  void drill_pattern(Block& block) {
    const double size = block['I'];
    const double angle = radians(block.has('J') ? block['J'] : 0);
    constexpr double most_holes = 1e4;
    const int count = static_cast<int>(std::clamp(block['L'], 0.0, most_holes));
    const double step = pattern_ == fanuc_code::bolt_circle ? std::copysign(2 * pi / std::max(count, 1), size)
                                                            : radians(block.has('K') ? block['K'] : 0);
    drop_words(block, letters_of("IJKL"));
    // The block may set the cycle up, which must not drill at the centre.
    block.set('L', 0);
    simulator_.run_block();
    const Vec2 centre = simulator_.programmed().xy();
    const bool is_known = (simulator_.known() & axes_xy) == axes_xy;
    for (int hole = 0; hole < count; ++hole) {
      const Vec2 at = centre + (pattern_ == fanuc_code::bolt_line ? hole * size * direction(angle)
                                                                  : std::abs(size) * direction(angle + hole * step));
      Block& next = simulator_.next_block();
      next.set_absolute('X', is_known ? at.x : NAN);
      next.set_absolute('Y', is_known ? at.y : NAN);
      simulator_.run_block();
    }
  }

  Simulator& simulator_;
  std::string renamed_;
  /// The last of G0 to G3.
  int motion_ = code::rapid;
  int pattern_ = code::none;
  bool is_polar_ = false;
  Frame turn_;
  Frame scale_;
  Vec3 mirror_centre_;
  Vec3 mirror_factors_{1, 1, 1};
};

}  // namespace

std::unique_ptr<Language> read_fanuc(Simulator& simulator) { return std::make_unique<Fanuc>(simulator); }

}  // namespace arcpost
