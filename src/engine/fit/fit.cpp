#include "engine/fit/fit.hpp"

#include <utility>

#include "engine/curves/sample.hpp"
#include "engine/curves/split.hpp"
#include "engine/fit/biarc.hpp"
#include "engine/fit/chords.hpp"
#include "engine/fit/runs.hpp"
#include "engine/fit/search.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

/// A gap up to this share of the tolerance is closed by bending the next piece, which saves a tiny block.
constexpr double widest_weld = 0.2;
/// Moving an end of a half circle moves its middle by up to √2 times as much.
constexpr double weld_spread = 1.5;

/// Moves the start of a chain to `start`, and the points after it by less and less.
template <typename Link>
void weld(std::span<Link> chain, Vec2 start) {
  if (chain.empty() || chain.front().start == start) return;
  const Vec2 shift = start - chain.front().start;
  double total = 0;
  for (const Segment& link : chain) total += link.chord();
  double left = total;
  for (Segment& link : chain) {
    left -= link.chord();
    link.start = start;
    if (&link != &chain.back()) link.end += (left / total) * shift;
    start = link.end;
  }
}

std::vector<GuidedSegment> search_stretch(const Stretch& stretch, const FitOptions& options) {
  thread_local Guide guide;
  guide.build(stretch.arcs, stretch.ends, options.tolerance, Effort::of(options.effort));
  return search_arcs(guide, stretch.ends, options);
}

/// Round a turn that is tighter than the tolerance, the search gets stuck and takes many short steps.
bool was_stuck(const std::vector<GuidedSegment>& found, double tolerance) {
  return found.size() > 2 &&
         std::ranges::count_if(found, [&](const Segment& arc) { return arc.chord() < tolerance; }) > 1;
}

void append_arcs(const Stretch& stretch, FitOptions options, Contour& out) {
  std::vector<GuidedSegment> found = search_stretch(stretch, options);
  const std::size_t first = out.size();
  out.insert(out.end(), found.begin(), found.end());
  const auto take_if_fewer = [&](const auto& other) {
    if (other.empty() || other.size() >= out.size() - first) return;
    out.resize(first);
    out.insert(out.end(), other.begin(), other.end());
  };
  // Far under the tolerance in size, a stretch may have no room for arcs. Its lines need not then be short.
  if (found.size() > 2 && std::ranges::all_of(found, &Segment::is_line)) {
    Contour chords;
    fit_chords(stretch.arcs, options.tolerance, chords);
    take_if_fewer(chords);
  }
  // In a narrower band it follows the turn.
  for (int tries = 0; tries < 2 && was_stuck(found, options.tolerance); ++tries) {
    options.tolerance /= 4;
    take_if_fewer(found = search_stretch(stretch, options));
  }
}

class PathFitter {
 public:
  PathFitter(const Pieces& pieces, bool closed, const FitOptions& options)
      : pieces_(pieces), closed_(closed), options_(options) {}

  [[nodiscard]] Contour by_biarcs() const {
    Contour out;
    for (std::size_t i = 0; i < pieces_.size(); ++i) append_biarcs(i, out);
    return out;
  }

  [[nodiscard]] Contour by_runs() const {
    const std::vector<Run> runs = find_runs(pieces_, closed_, options_);
    Contour smooth = by_runs(runs);
    if (std::none_of(runs.begin(), runs.end(), [&](const Run& run) { return run.has_facets; }) ||
        std::ranges::all_of(pieces_, &Piece::is_exact))
      return smooth;
    // Next to a curve, a few facets may do better as corners.
    FitOptions cornered = options_;
    cornered.facet_angle = 0;
    Contour other = by_runs(find_runs(pieces_, closed_, cornered));
    return other.size() < smooth.size() ? other : smooth;
  }

  [[nodiscard]] Contour by_runs(const std::vector<Run>& runs) const {
    Contour out;
    constexpr std::size_t worth_threads = 64;
    if (runs.size() < worth_threads) {
      for (const Run& run : runs) append_run(run, out);
      return out;
    }
    std::vector<Contour> parts(runs.size());
    for_each_index(runs.size(), [&](std::size_t i) { append_run(runs[i], parts[i]); });
    for (const Contour& part : parts) out.insert(out.end(), part.begin(), part.end());
    return out;
  }

  /// Whether biarcs take fewer blocks than this. It fits only as many pieces as it takes to rule that out.
  [[nodiscard]] bool biarcs_beat(std::size_t blocks) const {
    const auto at_least = [&](const Piece& piece) -> std::size_t {
      const Vec2 chord = piece.end() - piece.start();
      return !piece.is_exact() &&
                     std::abs(cross(piece.start_heading(), chord)) > 1e-2 * options_.tolerance + 1e-6 * norm(chord)
                 ? 2
                 : 1;
    };
    std::size_t bound = 0;
    std::vector<std::size_t> counts(pieces_.size());
    const auto sharpen = [&](const auto& count_of) {
      for (std::size_t i = 0; i < pieces_.size() && bound < blocks; ++i) {
        const std::size_t count = count_of(i);
        bound = bound + count - std::exchange(counts[i], count);
      }
    };
    sharpen([&](std::size_t i) { return at_least(pieces_[i]); });
    sharpen([&](std::size_t i) { return counts[i] > 1 ? 2 * fewest_spirals(*pieces_[i].curve) : 1; });
    sharpen([&](std::size_t i) {
      Contour arcs;
      append_biarcs(i, arcs);
      // One that is lost in rounding makes no block.
      return static_cast<std::size_t>(
          std::count_if(arcs.begin(), arcs.end(), [&](const Segment& arc) { return arc.chord() > options_.rounding; }));
    });
    return bound < blocks;
  }

 private:
  [[nodiscard]] Vec2 start_of(std::size_t i) const {
    if (i > 0) return pieces_[i - 1].end();
    return closed_ ? pieces_.back().end() : pieces_.front().start();
  }
  [[nodiscard]] double weld_error(std::size_t i) const {
    return weld_spread * distance(start_of(i), pieces_[i].start());
  }

  [[nodiscard]] bool has_only_lines(const Run& run) const {
    return std::ranges::all_of(std::span(pieces_).subspan(run.first, run.last - run.first), &Piece::is_exact);
  }

  void append_biarcs(std::size_t i, Contour& out) const {
    const Piece& piece = pieces_[i];
    const std::size_t first = out.size();
    if (!piece.is_exact()) {
      fit_biarcs(*piece.curve, options_.tolerance - weld_error(i), out);
    } else if (options_.method == FitMethod::lines) {
      flatten_arc(piece.segment, options_.tolerance - weld_error(i), out);
    } else {
      out.push_back({piece.segment});
    }
    const std::span added = std::span(out).subspan(first);
    weld(added, start_of(i));
    for (FittedSegment& segment : added) segment.deviation += weld_error(i);
  }

  void append_run(const Run& run, Contour& out) const {
    if (run.is_exact) return append_biarcs(run.first, out);
    const Effort& effort = Effort::of(options_.effort);
    const double accuracy = effort.accuracy() * options_.tolerance;
    thread_local std::vector<Segment> arcs;
    arcs.clear();
    double welding = 0;
    for (std::size_t i = run.first; i < run.last; ++i) {
      const std::size_t first = arcs.size();
      if (pieces_[i].is_exact()) {
        arcs.push_back(pieces_[i].segment);
      } else {
        sample_curve(*pieces_[i].curve, accuracy, arcs);
      }
      weld(std::span(arcs).subspan(first), start_of(i));
      welding = std::max(welding, weld_error(i));
    }
    std::erase_if(arcs, [](const Segment& arc) { return arc.start == arc.end; });
    if (arcs.empty()) return;

    // A thousandth for the parabolas that stand for distances between nodes.
    const double spent = accuracy + welding + 1e-3 * options_.tolerance;
    FitOptions inner = options_;
    inner.tolerance -= spent;
    if (run.has_facets) inner.corner_angle = std::max(inner.corner_angle, inner.facet_angle);
    const std::size_t first = out.size();
    for (const Stretch& stretch : split_at_cusps(arcs, run.ends, accuracy, inner)) {
      if (options_.method == FitMethod::lines) {
        fit_chords(stretch.arcs, inner.tolerance, out);
        continue;
      }
      append_arcs(stretch, inner, out);
    }
    for (std::size_t i = first; i < out.size(); ++i) out[i].deviation += spent;
    // Facets that only just stand for a curve can take more arcs than they are lines.
    if (!run.has_facets || out.size() - first < run.last - run.first || !has_only_lines(run)) return;
    out.resize(first);
    for (std::size_t i = run.first; i < run.last; ++i) append_biarcs(i, out);
  }

  const Pieces& pieces_;
  bool closed_;
  const FitOptions& options_;
};

/// Makes one line of lines that continue each other exactly.
void merge_lines(Contour& contour, double tolerance) {
  std::size_t kept = 0;
  for (const FittedSegment& next : contour) {
    if (kept > 0 && next.is_line() && contour[kept - 1].is_line()) {
      FittedSegment& last = contour[kept - 1];
      const double away = Segment{last.start, next.end}.distance_to(next.start);
      const double deviation = std::max(last.deviation, next.deviation) + away;
      if (away <= same_point && deviation <= tolerance && dot(last.end - last.start, next.end - next.start) > 0) {
        last = {{last.start, next.end}, deviation};
        continue;
      }
    }
    contour[kept++] = next;
  }
  contour.resize(kept);
}

/// A crumb at a corner costs a controller a cycle or a stop. A long neighbour takes it up, if the tolerance has room.
void take_up_crumbs(Contour& contour, const FitOptions& options) {
  const auto takes = [&](FittedSegment& neighbour, const FittedSegment& crumb) {
    constexpr double least_ratio = 500;  // so that its far end turns by no more than a tenth of a degree
    const double size = crumb.length();
    const double deviation = std::max(neighbour.deviation, crumb.deviation) + weld_spread * size;
    if (neighbour.chord() < least_ratio * size || std::abs(neighbour.bulge) > 1 || deviation > options.tolerance)
      return false;
    neighbour.deviation = deviation;
    return true;
  };
  const auto is_corner = [&](const Segment& before, const Segment& after) {
    return dot(before.end_direction(), after.start_direction()) < std::cos(options.corner_angle);
  };
  std::size_t kept = std::min<std::size_t>(1, contour.size());
  for (std::size_t i = 1; i < contour.size(); ++i) {
    const FittedSegment block = contour[i];
    FittedSegment& before = contour[kept - 1];
    if (i + 1 < contour.size() && block.chord() <= widest_weld * options.tolerance &&
        (is_corner(before, block) || is_corner(block, contour[i + 1]))) {
      if (takes(before, block)) {
        before.end = block.end;
        continue;
      }
      if (takes(contour[i + 1], block)) {
        contour[i + 1].start = block.start;
        continue;
      }
    }
    contour[kept++] = block;
  }
  contour.resize(kept);
}

/// Drawing programs leave lines of a fraction of a micron where they close a path. Each would be a block; as a gap
/// it is welded. An open path keeps its two ends.
void drop_specks(Pieces& pieces, bool closed, double tolerance) {
  const double speck = widest_weld * tolerance / 2;
  const auto is_speck = [&](const Piece& piece) {
    return piece.is_exact() && norm_squared(piece.end() - piece.start()) <= speck * speck;
  };
  if (std::none_of(pieces.begin(), pieces.end(), is_speck)) return;
  const std::size_t count = pieces.size();
  Pieces kept;
  for (std::size_t i = 0; i < count; ++i) {
    const Piece& before = pieces[(i + count - 1) % count];
    const Piece& after = pieces[(i + 1) % count];
    const bool is_alone = !is_speck(before) && !is_speck(after) && distance(before.end(), after.start()) <= speck &&
                          distance(before.end(), pieces[i].start()) <= same_point;
    if (!is_speck(pieces[i]) || !is_alone || (!closed && (i == 0 || i + 1 == count))) kept.push_back(pieces[i]);
  }
  pieces = std::move(kept);
}

/// Where joints may kink, one need not fall just on a shallow corner. Often that saves a block, and sometimes it costs
/// one.
void try_across_shallow_corners(const Pieces& pieces, bool closed, const FitOptions& options, Contour& contour) {
  FitOptions across = options;
  across.corner_angle = std::min(options.max_kink, radians(30));  // 60° saved no more on the tiger
  bool has_one = false;
  for (std::size_t i = 1; i < pieces.size() && !has_one; ++i)
    has_one = joins_smoothly(pieces[i - 1], pieces[i], across) && !joins_smoothly(pieces[i - 1], pieces[i], options);
  if (!has_one) return;
  Contour other = PathFitter(pieces, closed, across).by_runs();
  if (other.size() < contour.size()) contour = std::move(other);
}

/// A closed path is best opened where a block has to end anyway.
void start_at_a_joint(Pieces& pieces, const FitOptions& options) {
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const Piece& before = pieces[(i + pieces.size() - 1) % pieces.size()];
    if (!joins_smoothly(before, pieces[i], options) || before.is_exact() != pieces[i].is_exact()) {
      std::rotate(pieces.begin(), pieces.begin() + static_cast<std::ptrdiff_t>(i), pieces.end());
      return;
    }
  }
}

}  // namespace

Pieces bridged(const Pieces& pieces, bool closed, double widest) {
  Pieces result;
  result.reserve(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    result.push_back(pieces[i]);
    if (i + 1 == pieces.size() && !closed) break;
    const Vec2 next = pieces[(i + 1) % pieces.size()].start();
    if (norm_squared(next - pieces[i].end()) > widest * widest) append_line(result, pieces[i].end(), next);
  }
  return result;
}

Contour fit_path(const Pieces& pieces, bool closed, const FitOptions& options) {
  if (pieces.empty()) return {};
  Pieces joined = bridged(pieces, closed, widest_weld * options.tolerance);
  drop_specks(joined, closed, options.tolerance);
  if (closed && !options.keep_start) start_at_a_joint(joined, options);
  const PathFitter fitter(joined, closed, options);
  Contour contour = options.method == FitMethod::biarc ? fitter.by_biarcs() : fitter.by_runs();
  if (options.method == FitMethod::fewest && options.max_kink > 0)
    try_across_shallow_corners(joined, closed, options, contour);
  if (options.method == FitMethod::fewest && fitter.biarcs_beat(contour.size())) contour = fitter.by_biarcs();
  std::erase_if(contour, [](const Segment& segment) { return segment.start == segment.end; });
  if (contour.empty()) {
    // A loop within the tolerance of its own start is still meant to be cut.
    FitOptions finer = options;
    finer.tolerance = norm(bounds(pieces).size()) / 8;
    if (finer.tolerance > same_point && finer.tolerance < options.tolerance) return fit_path(pieces, closed, finer);
  }
  if (options.method == FitMethod::biarc) return contour;
  merge_lines(contour, options.tolerance);
  take_up_crumbs(contour, options);
  return contour;
}

double estimate_arcs(const Pieces& pieces, double tolerance) {
  constexpr double arcs_per_cube_root = 0.35;  // a quarter turn whose curvature changes by its own size
  double arcs = 0;
  for (const Piece& piece : pieces) {
    if (piece.is_exact()) {
      arcs += 0.25;  // it may be a facet
      continue;
    }
    const double parts = piece.curve->plain_parts();
    arcs += arcs_per_cube_root * std::cbrt(parts * parts * norm(piece.curve->at(0.5).velocity) / tolerance);
  }
  return arcs;
}

double estimate_chords(const Pieces& pieces, double tolerance) {
  constexpr double chords_per_root = 0.2;  // of a part that turns by a third of a radian
  double chords = 0;
  for (const Piece& piece : pieces) {
    chords +=
        piece.is_exact()
            ? 1 + std::sqrt(piece.segment.sagitta() / tolerance)
            : chords_per_root * std::sqrt(piece.curve->plain_parts() * norm(piece.curve->at(0.5).velocity) / tolerance);
  }
  return chords;
}

std::size_t estimate_lines(const Contour& contour, double tolerance) {
  // A chord's sagitta falls with the square of its length. Along a smooth run, part-used chords add up.
  std::size_t lines = 0;
  double run = 0;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const Segment& arc = contour[i];
    run += arc.is_line() ? 1 : std::sqrt(arc.sagitta() / tolerance) * (1 + 0.11 * arc.bulge * arc.bulge);
    constexpr double smooth = 0.9998;  // the cosine of 1°
    if (i + 1 < contour.size() && !arc.is_line() && dot(arc.end_direction(), contour[i + 1].start_direction()) > smooth)
      continue;
    lines += static_cast<std::size_t>(std::ceil(run));
    run = 0;
  }
  return lines;
}

}  // namespace arcpost
