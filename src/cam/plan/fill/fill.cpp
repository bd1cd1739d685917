#include "cam/plan/fill/fill.hpp"

#include "cam/plan/steps/plan_input.hpp"
#include "engine/geometry/circle.hpp"

namespace arcpost {
namespace {

/// Of the tolerance: between the area's edge and the chords that the lines end on.
constexpr double chord_share = 0.25;

/// One line across an island, and its stretches inside that, from left to right.
struct Row {
  double y;
  std::vector<Range> spans{};
};

/// As seen along `axis`. Rows lie on one grid for all islands, so that neighbours match.
std::vector<Row> rows_of(const Region& island, Vec2 axis, const CutSettings& settings, const Limits& limits) {
  const double spacing = settings.as<Filling>().stepover;
  const auto row_above = [&](double y) { return static_cast<std::int64_t>(std::ceil(y / spacing - 0.5)); };
  std::vector<std::pair<std::int64_t, double>> crossings;
  for (const Segment& edge : edges_of(island.loops)) {
    const int chords = 1 + static_cast<int>(std::sqrt(edge.length() * std::abs(edge.sweep()) /
                                                      (8 * chord_share * settings.fit.tolerance)));
    for (int i = 0; i < chords; ++i) {
      const Vec2 a = in_frame(edge.point_at(1.0 * i / chords), axis);
      const Vec2 b = in_frame(edge.point_at((i + 1.0) / chords), axis);
      limits.check(Limit::blocks, static_cast<double>(crossings.size()) + std::abs(b.y - a.y) / spacing);
      for (std::int64_t row = row_above(std::min(a.y, b.y)); row < row_above(std::max(a.y, b.y)); ++row) {
        const double along = ((static_cast<double>(row) + 0.5) * spacing - a.y) / (b.y - a.y);
        crossings.emplace_back(row, lerp(a, b, std::clamp(along, 0.0, 1.0)).x);
      }
    }
  }
  std::ranges::sort(crossings);
  std::vector<Row> rows;
  for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
    if (crossings[i + 1].second - crossings[i].second < settings.fit.tolerance) continue;
    const double y = (static_cast<double>(crossings[i].first) + 0.5) * spacing;
    if (rows.empty() || rows.back().y != y) rows.push_back({y});
    rows.back().spans.push_back({crossings[i].second, crossings[i + 1].second});
  }
  return rows;
}

class Filler {
 public:
  Filler(const CutSettings& settings, const std::string& label, bool moves_z)
      : settings_(settings), label_(label), moves_z_(moves_z) {}

  void fill(std::vector<Row> rows, Vec2 axis, double z) {
    axis_ = axis;
    z_ = z;
    if (!rows.empty()) settings_.as<Filling>().overscan ? sweep(rows, *settings_.as<Filling>().overscan) : wander(rows);
  }

  std::vector<Cut> cuts;

 private:
  /// A laser runs the whole of each row, and is dark in its gaps and past its ends.
  void sweep(std::vector<Row>& rows, double overscan) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::vector<Range>& spans = rows[i].spans;
      const double y = rows[i].y;
      const double ahead = i % 2 == 0 ? overscan : -overscan;
      if (i % 2 == 1) {
        std::ranges::reverse(spans);
        for (Range& span : spans) std::swap(span.from, span.to);
      }
      const Vec2 start{spans.front().from - ahead, y};
      i == 0 ? begin(start) : go(start, MoveRole::dark);
      for (const Range& span : spans) {
        go({span.from, y}, MoveRole::dark);
        go({span.to, y}, MoveRole::cut);
      }
      go({spans.back().to + ahead, y}, MoveRole::dark);
    }
  }

  /// A pen keeps to one stroke of a letter for as long as that goes on.
  void wander(std::vector<Row>& rows) {
    for (std::size_t lowest = 0; lowest < rows.size();) {
      if (rows[lowest].spans.empty()) {
        ++lowest;
        continue;
      }
      Range last = rows[lowest].spans.front();
      for (std::size_t i = lowest; i < rows.size(); ++i) {
        const auto next = std::ranges::find_if(
            rows[i].spans, [&](const Range& span) { return span.to >= last.from && span.from <= last.to; });
        if (next == rows[i].spans.end()) break;
        last = *next;
        rows[i].spans.erase(next);
        const bool runs_back = (i - lowest) % 2 == 1;
        begin({runs_back ? last.to : last.from, rows[i].y});
        go({runs_back ? last.from : last.to, rows[i].y}, MoveRole::cut);
      }
    }
  }

  void begin(Vec2 point) {
    at_ = rotated(point, axis_);
    cuts.push_back(empty_cut(label_, at_, settings_));
    if (moves_z_)
      cuts.back().moves.push_back({{at_.x, at_.y, z_}, 0, settings_.speeds.plunge_feed, 0, 0, MoveRole::plunge});
  }

  void go(Vec2 point, MoveRole role) {
    if (rotated(point, axis_) == at_) return;
    at_ = rotated(point, axis_);
    cuts.back().moves.push_back({{at_.x, at_.y, z_},
                                 0,
                                 settings_.speeds.feed,
                                 (chord_share + share::beside) * settings_.fit.tolerance,
                                 0,
                                 role});
  }

  const CutSettings& settings_;
  const std::string& label_;
  bool moves_z_;
  Vec2 axis_;
  Vec2 at_;
  double z_ = 0;
};

void plan_fill(const Area& area, const PlanInput& input, std::vector<Chain>& chains, Notes& notes) {
  const Limits& limits = input.limits;
  const CutSettings& settings = *input.settings[area.path];
  std::vector<Note> missed;
  double moves = 0;
  for (const Region& island : area.region().islands()) {
    const Contour& rim = island.loops.front();
    Filler filler(settings, input.design.paths[rim.front().source].name, settings.depths.safe_z > 0);
    for (const double z : settings.depths.levels) {
      for (int quarter = 0; quarter < (settings.as<Filling>().crosses ? 2 : 1); ++quarter) {
        const Vec2 axis = direction(settings.as<Filling>().angle + quarter * pi / 2);
        std::vector<Row> rows = rows_of(island, axis, settings, limits);
        for (const Row& row : rows) moves += 2.0 * static_cast<double>(row.spans.size() + 1);
        limits.check(Limit::blocks, moves);
        filler.fill(std::move(rows), axis, z);
      }
    }
    if (!filler.cuts.empty()) {
      chains.push_back(ready_made(std::move(filler.cuts), input.settings[area.path], area.path, bounds(rim)));
    } else if (norm(bounds(rim).size()) > settings.as<Filling>().stepover) {
      missed.push_back({NoteKind::not_cut,
                        "the shape at " + point_text(rim.front().start) +
                            " lies between two lines of the fill; give a smaller `stepover`, or another `fill_angle`",
                        rim.front().start});
    }
  }
  notes.warn_each(missed);
}

}  // namespace

void Filling::plan(const PlanInput& input, Chains& chains, Notes& notes) {
  for (const Area& area : input.job.areas) {
    if (input.settings[area.path]->is<Filling>()) plan_fill(area, input, chains.all, notes);
  }
}

}  // namespace arcpost
