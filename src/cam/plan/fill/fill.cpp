#include "cam/plan/fill/fill.hpp"

#include "cam/plan/fill/rows.hpp"
#include "cam/plan/steps/plan_input.hpp"
#include "engine/geometry/circle.hpp"

namespace arcpost {
namespace {

class Filler {
 public:
  Filler(const CutSettings& settings, const std::string& label, bool moves_z)
      : settings_(settings), label_(label), moves_z_(moves_z) {}

  void fill(std::vector<Row> rows, Vec2 axis, std::size_t pass) {
    axis_ = axis;
    z_ = settings_.depths.levels[pass];
    if (settings_.depths.focus_step > 0) focus_ = 0 - static_cast<double>(pass) * settings_.depths.focus_step;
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
    cuts.back().focus = focus_;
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
  std::optional<double> focus_;
};

/// The lines of one area, in each of its directions.
class AreaFill {
 public:
  AreaFill(const Area& area, const PlanInput& input)
      : path_(area.path),
        input_(input),
        settings_(*input.settings[area.path]),
        fill_(settings_.as<Filling>()),
        islands_(area.region().islands()) {
    double moves = 0;
    for (int quarter = 0; quarter < (fill_.crosses ? 2 : 1); ++quarter) {
      Hatching& hatching = hatchings_.emplace_back(Hatching{direction(fill_.angle + quarter * pi / 2)});
      for (const Region& island : islands_) {
        for (const Row& row : hatching.rows.emplace_back(rows_of(island, hatching.axis, settings_, input.limits)))
          moves += 2.0 * static_cast<double>((row.spans.size() + 1) * settings_.depths.levels.size());
        input.limits.check(Limit::blocks, moves);
      }
    }
  }

  /// A laser that can go dark runs across neighbouring islands in one row.
  void sweep_neighbours(std::vector<Chain>& chains) const {
    for (const Hatching& hatching : hatchings_) {
      for (const Sweep& sweep : gather_sweeps(hatching.rows, fill_.widest_gap)) {
        Filler filler = filler_for(sweep.islands.front());
        for (std::size_t pass = 0; pass < settings_.depths.levels.size(); ++pass)
          filler.fill(sweep.rows, hatching.axis, pass);
        Box extent;
        for (const std::size_t island : sweep.islands) extent.add(bounds(rim_of(island)));
        chains.push_back(ready_made(std::move(filler.cuts), input_.settings[path_], path_, extent));
      }
    }
  }

  void fill_each_island(std::vector<Chain>& chains) const {
    for (std::size_t island = 0; island < islands_.size(); ++island) {
      Filler filler = filler_for(island);
      for (std::size_t pass = 0; pass < settings_.depths.levels.size(); ++pass) {
        for (const Hatching& hatching : hatchings_) filler.fill(hatching.rows[island], hatching.axis, pass);
      }
      if (!filler.cuts.empty())
        chains.push_back(ready_made(std::move(filler.cuts), input_.settings[path_], path_, bounds(rim_of(island))));
    }
  }

  void warn_of_missed(Notes& notes) const {
    std::vector<Note> missed;
    for (std::size_t island = 0; island < islands_.size(); ++island) {
      const Contour& rim = rim_of(island);
      if (std::ranges::all_of(hatchings_, [&](const Hatching& hatching) { return hatching.rows[island].empty(); }) &&
          norm(bounds(rim).size()) > fill_.stepover)
        missed.emplace_back(
            NoteKind::not_cut,
            "the shape at " + point_text(rim.front().start) +
                " lies between two lines of the fill; give a smaller `stepover`, or another `fill_angle`",
            rim.front().start);
    }
    notes.warn_each(missed);
  }

 private:
  struct Hatching {
    Vec2 axis;
    /// By island.
    std::vector<std::vector<Row>> rows{};
  };

  [[nodiscard]] const Contour& rim_of(std::size_t island) const { return islands_[island].loops.front(); }
  [[nodiscard]] Filler filler_for(std::size_t island) const {
    return {settings_, input_.design.paths[rim_of(island).front().source].name, input_.job.profile.moves_z()};
  }

  std::uint32_t path_;
  const PlanInput& input_;
  const CutSettings& settings_;
  const Filling& fill_;
  std::vector<Region> islands_;
  std::vector<Hatching> hatchings_;
};

}  // namespace

void Filling::plan(const PlanInput& input, Chains& chains, Notes& notes) {
  for (const Area& area : input.job.areas) {
    const Filling* settings = std::get_if<Filling>(&input.settings[area.path]->how);
    if (settings == nullptr) continue;
    const AreaFill fill(area, input);
    settings->overscan ? fill.sweep_neighbours(chains.all) : fill.fill_each_island(chains.all);
    fill.warn_of_missed(notes);
  }
}

}  // namespace arcpost
