#include "app/refit/run_writer.hpp"

#include <utility>

#include "base/number.hpp"
#include "interpret/text/line_reader.hpp"

namespace arcpost {
namespace {

std::string_view plane_code(const Plane& plane) {
  return plane == plane_xy ? "G17" : (plane == plane_zx ? "G18" : "G19");
}

double length_of(const RefittedMove& move, const Vec3& from, const Profile& profile) {
  const PrintedMove& printed = move.printed;
  if (printed.turn == 0) return norm(printed.to - from);
  const Vec2 start = move.plane.flat(from);
  const Vec2 end = move.plane.flat(printed.to);
  const Vec2 centre = printed.centre + (profile.arcs.form == ArcForm::absolute ? Vec2{} : start);
  const bool by_radius = profile.arcs.form == ArcForm::radius;
  const double radius = by_radius ? printed.radius : distance(start, centre);
  double sweep = by_radius ? 2 * std::asin(distance(start, end) / (2 * radius))
                           : printed.turn * turn_between(start - centre, end - centre);
  if (sweep < 0) sweep += 2 * pi;
  return norm(Vec2{sweep * radius, printed.to[move.plane.normal] - from[move.plane.normal]});
}

}  // namespace

RunWriter::RunWriter(const MoveRun& run, std::string_view original, const Profile& profile, int decimals)
    : run_(run),
      profile_(profile),
      words_(profile, std::max(run.decimals, decimals), run.padded, run.ending),
      original_(original),
      last_ending_(original.substr(original.find_last_not_of("\r\n") + 1)) {
  std::string_view rest = original;
  const std::string_view line = take_line(rest).text;
  first_ = parts_of(line);
  between_lines_ = original.substr(line.size(), original.substr(line.size()).find_first_not_of(" \t\r\n"));
  between_lines_.resize(between_lines_.find_last_of("\r\n") + 1);
  model_ = first_.code;
  if (trim(first_.comment) == ";") {
    block_end_ = std::exchange(first_.comment, {});
    between_lines_.insert(0, block_end_);
  }
  constexpr int lines_seen = 4;  // a line of one word shows no spacing
  for (int i = 1; i < lines_seen && !rest.empty(); ++i) {
    const std::string_view code = parts_of(take_line(rest).text).code;
    if (code.size() > model_.size()) model_ = code;
  }
}

std::vector<std::string> RunWriter::words(char letter, std::size_t count) const {
  std::vector<std::string> found;
  for (std::string_view rest = original_; !rest.empty() && found.size() < count;) {
    if (std::string word = word_in(parts_of(take_line(rest).text).code, letter); !word.empty())
      found.push_back(std::move(word));
  }
  return found;
}

void RunWriter::write_plane(const Plane& plane, std::string& out) const {
  const std::size_t start = out.size();
  imitate(model_, out += plane_code(plane), start);
}

void RunWriter::write(const std::vector<RefittedMove>& moves, std::string& out) const {
  const std::vector<double> extrusions = share_extrusion(moves);
  const std::vector<std::string> numbers = words('N', std::min(run_.line_numbers, moves.size()));
  const std::vector<std::string> feed = words('F', std::min<std::size_t>(run_.feed_words, 1));
  const std::vector<std::string> speed = words('S', std::min<std::size_t>(run_.speed_words, 1));
  Plane plane = run_.plane;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const PrintedMove& move = moves[i].printed;
    if (i > 0) out += between_lines_;
    const bool changes_plane = move.turn != 0 && moves[i].plane != plane;
    if (changes_plane) plane = moves[i].plane;
    if (changes_plane && profile_.codes.printer) {
      write_plane(plane, out);
      out += between_lines_;
    }
    const std::size_t line = out.size();
    if (i < numbers.size()) (out += numbers[i]) += ' ';
    if (changes_plane && !profile_.codes.printer) (out += plane_code(plane)) += ' ';
    const std::size_t start = out.size();
    words_.move(out, move, plane, i > 0 ? moves[i - 1].printed.to : run_.points.front(), run_.incremental);
    if (run_.has_modal_lines && i > 0 && move.turn == 0 && moves[i - 1].printed.turn == 0)
      out.erase(start, out.find(' ', start) + 1 - start);
    if (run_.extrusion) words_.word(out, 'E', extrusions[i], extrusion_decimals());
    if (!feed.empty() && i == 0) (out += ' ') += feed.front();
    if (!speed.empty() && (i == 0 || run_.speed_words > 1)) (out += ' ') += speed.front();
    imitate(model_, out, line);
    if (i > 0 || first_.comment.empty()) continue;
    const auto room = static_cast<std::size_t>(profile_.text.line_length);
    const bool is_too_long = room > 0 && profile_.text.line_count == LineCount::everything &&
                             out.size() - line + first_.comment.size() > room;
    is_too_long ? void(out.insert(line, std::string(trim(first_.comment)).append(between_lines_)))
                : void(out += first_.comment);
  }
  if (plane != run_.plane) write_plane(run_.plane, out += between_lines_);
  (out += block_end_) += last_ending_;
}

std::string RunWriter::back_to_g1(const Plane& plane) const {
  std::string text;
  words_.motion(text, 1);
  words_.word(text, static_cast<char>('X' + plane.first), run_.incremental ? 0 : run_.points.back()[plane.first]);
  imitate(model_, text, 0);
  return (text += block_end_) += last_ending_;
}

/// Each running total is rounded, not each share, so that nothing drifts.
std::vector<double> RunWriter::share_extrusion(const std::vector<RefittedMove>& moves) const {
  std::vector<double> values;
  if (!run_.extrusion) return values;
  double along = 0;
  for (std::size_t i = 0; i < moves.size(); ++i)
    values.push_back(along += length_of(moves[i], i > 0 ? moves[i - 1].printed.to : run_.points.front(), profile_));
  const MoveRun::Extrusion& extrusion = *run_.extrusion;
  double before = 0;
  for (double& value : values) {
    const double total =
        rounded((extrusion.relative ? 0 : extrusion.start) + extrusion.total * (value / along), extrusion_decimals());
    value = extrusion.relative ? total - std::exchange(before, total) : total;
  }
  return values;
}

}  // namespace arcpost
