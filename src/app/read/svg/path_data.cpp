#include <optional>

#include "app/read/svg/outline.hpp"
#include "app/read/svg/values.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost::svg {
namespace {

class PathData {
 public:
  PathData(std::string_view data, Outline& outline) : rest_(data), outline_(outline) {}

  void draw() {
    char command = 0;
    for (skip_separator(rest_); !rest_.empty(); skip_separator(rest_)) {
      if (command == 0 && to_upper(rest_.front()) != 'M') refuse("an M");
      if (is_letter(rest_.front())) {
        if (std::string_view("MLHVCSQTAZ").find(to_upper(rest_.front())) == std::string_view::npos) refuse("a command");
        command = rest_.front();
        rest_.remove_prefix(1);
      } else if (to_upper(command) == 'Z') {
        refuse("a command");
      } else if (to_upper(command) == 'M') {
        command = command == 'M' ? 'L' : 'l';
      }
      origin_ = command == to_upper(command) ? Vec2{} : outline_.at();
      step(to_upper(command));
      last_ = to_upper(command);
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view wanted) const {
    fail("the path data needs {} {}; mend it, or save the drawing again", wanted,
         rest_.empty() ? "at its end" : "at `" + excerpt(rest_) + "`");
  }

  double number() {
    skip_separator(rest_);
    const std::optional<double> value = take_number(rest_);
    if (!value) refuse("a number");
    return *value;
  }

  /// One digit, which minifiers run together with what follows.
  bool flag() {
    skip_separator(rest_);
    if (!rest_.starts_with('0') && !rest_.starts_with('1')) refuse("a 0 or 1");
    const bool set = rest_.front() == '1';
    rest_.remove_prefix(1);
    return set;
  }

  Vec2 point() { return origin_ + Vec2{number(), number()}; }

  [[nodiscard]] Vec2 mirrored_handle(char full, char smooth) const {
    return last_ == full || last_ == smooth ? 2 * outline_.at() - handle_ : outline_.at();
  }

  void step(char command) {
    switch (command) {
      case 'M': return outline_.move_to(point());
      case 'L': return outline_.line_to(point());
      case 'H': return outline_.line_to({origin_.x + number(), outline_.at().y});
      case 'V': return outline_.line_to({outline_.at().x, origin_.y + number()});
      case 'C': return outline_.bezier_to({point(), handle_ = point(), point()});
      case 'S': return outline_.bezier_to({mirrored_handle('C', 'S'), handle_ = point(), point()});
      case 'Q': return outline_.bezier_to({handle_ = point(), point()});
      case 'T': return outline_.bezier_to({handle_ = mirrored_handle('Q', 'T'), point()});
      case 'A': return arc();
      default: return outline_.close();
    }
  }

  void arc() {
    const Vec2 radii{number(), number()};
    const double tilt = radians(number());
    const bool large = flag();
    const bool positive = flag();
    outline_.arc_to(radii, tilt, large, positive, point());
  }

  std::string_view rest_;
  Outline& outline_;
  Vec2 origin_;
  Vec2 handle_;
  char last_ = 0;
};

}  // namespace

void draw_path_data(std::string_view data, Outline& outline) {
  if (trim(data) != "none") PathData(data, outline).draw();
}

}  // namespace arcpost::svg
