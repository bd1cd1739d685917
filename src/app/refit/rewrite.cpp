#include "app/refit/rewrite.hpp"

#include <map>

#include "app/refit/run_writer.hpp"
#include "app/refit/unstated.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

/// A run that grows in bytes must lose at least this share of its blocks.
constexpr double worthwhile = 0.25;
/// New numbers get no more decimals than the program's own, unless rounding would then take more of the tolerance.
constexpr double most_for_rounding = 0.3;

/// With the program's own decimals if they will do, and at least those that every controller reads.
Precision precision_like(const Profile& profile, bool inches, int decimals, double tolerance, double reach) {
  const Precision usual = choose_precision(profile, inches, tolerance, reach);
  constexpr int fewest_in_mm = 3;
  for (decimals = std::max(decimals, fewest_in_mm + (inches ? 1 : 0)); decimals < usual.decimals; ++decimals) {
    const Precision own = with_decimals(profile, inches, tolerance, reach, decimals);
    if (own.allowance <= most_for_rounding * tolerance) return own;
  }
  return usual;
}

bool has_arc(const std::vector<RefittedMove>& moves) {
  return std::any_of(moves.begin(), moves.end(), [](const RefittedMove& move) { return move.printed.turn != 0; });
}

void note_change(const MoveRun& run, const std::vector<RefittedMove>& moves, const Profile& profile,
                 Replacement& made) {
  unsigned relied_on = unstated_units | unstated_distance;
  if (has_arc(moves)) relied_on |= unstated_plane | (profile.arcs.form == ArcForm::radius ? 0U : unstated_centres);
  made.assumed = run.unstated & relied_on;
  for (const RefittedMove& move : moves) {
    made.deviation = std::max(made.deviation, move.deviation);
    made.has_set_a_plane |= move.printed.turn != 0 && move.plane != run.plane && (run.unstated & unstated_plane) != 0;
  }
}

void add_up(const Replacement& made, Batch& batch) {
  batch.runs_changed += made.lines.empty() ? 0 : 1;
  batch.runs_not_worth_it += made.is_not_worth_it ? 1 : 0;
  batch.deviation = std::max(batch.deviation, made.deviation);
  batch.assumed |= made.assumed;
  batch.has_set_a_plane |= made.has_set_a_plane;
}

}  // namespace

Rewriter::Rewriter(const Profile& profile, const FitOptions& options)
    : by_offsets_(profile), by_centres_(profile), by_radius_(profile), options_(options) {
  by_centres_.arcs.form = ArcForm::absolute;
  by_radius_.arcs.form = ArcForm::radius;
  if (profile.arcs.form == ArcForm::absolute) by_offsets_.arcs.form = ArcForm::incremental;
}

const Profile& Rewriter::profile_for(const MoveRun& run) const {
  if (by_radius_.arcs.centres_by_setting && (run.unstated & unstated_centres) != 0) return by_radius_;
  return run.absolute_centres ? by_centres_ : by_offsets_;
}

Replacement Rewriter::replace(const MoveRun& run, const Precision& precision, const Batch& batch) const {
  const std::size_t before = run.points.size() - 1;
  const std::string_view original = std::string_view(batch.text).substr(run.begin, run.end - run.begin);
  const Profile& profile = profile_for(run);
  FitOptions options = options_;
  options.effort = batch.effort;
  options.smallest_radius = precision.smallest_radius;
  options.largest_radius = precision.largest_radius;
  options.rounding = precision.step;
  for (bool has_grown = false;; has_grown = true, options.method = FitMethod::lines) {
    const std::vector<RefittedMove> moves = fit_run(run, profile, precision, options);
    const bool ends_in_arc = !moves.empty() && moves.back().printed.turn != 0;
    const std::size_t after = moves.size() + (ends_in_arc && run.relies_on_g1 ? 1 : 0);
    if (moves.empty() || after >= before) return {.is_not_worth_it = has_grown};
    const RunWriter writer(run, original, profile, precision.decimals);
    Replacement made;
    writer.write(moves, made.lines);
    if (made.lines.size() <= original.size() ||
        static_cast<double>(after) <= (1 - worthwhile) * static_cast<double>(before)) {
      note_change(run, moves, profile, made);
      if (ends_in_arc && profile.text.modal_motion) made.back_to_g1 = writer.back_to_g1(moves.back().plane);
      return made;
    }
    if (!has_arc(moves)) return {.is_not_worth_it = true};
  }
}

std::vector<Replacement> Rewriter::replace_all(const Batch& batch) const {
  const auto is_one_move = [](const MoveRun& run) { return run.points.size() <= 2; };
  const auto numbers_of = [](const MoveRun& run) { return std::pair(run.mm_per_unit != 1, run.decimals); };
  std::map<std::pair<bool, int>, Precision> precisions;
  for (const MoveRun& run : batch.runs) {
    if (!is_one_move(run) && !precisions.contains(numbers_of(run)))
      precisions[numbers_of(run)] =
          precision_like(profile_for(run), run.mm_per_unit != 1, run.decimals, options_.tolerance, batch.reach);
  }
  std::vector<Replacement> replacements(batch.runs.size());
  for_each_index(batch.runs.size(), [&](std::size_t i) {
    const MoveRun& run = batch.runs[i];
    if (!is_one_move(run)) replacements[i] = replace(run, precisions.at(numbers_of(run)), batch);
  });
  return replacements;
}

void Rewriter::rewrite(Batch& batch) const {
  const std::vector<Replacement> replacements = replace_all(batch);
  std::string& out = batch.output;
  out.reserve(batch.text.size() / 2);
  const std::string_view text = batch.text;
  std::size_t copied = 0;
  std::string back_to_g1;  // owed to the next line that moves with no G word of its own
  for (std::size_t i = 0; i < batch.runs.size(); ++i) {
    const MoveRun& run = batch.runs[i];
    out += text.substr(copied, run.begin - copied);
    copied = run.end;
    add_up(replacements[i], batch);
    if (replacements[i].lines.empty()) {
      if (run.starts_modal) out += back_to_g1;
      back_to_g1.clear();
      out += text.substr(run.begin, run.end - run.begin);
      continue;
    }
    out += replacements[i].lines;
    back_to_g1 = replacements[i].back_to_g1;
    // It goes straight after the run, while the modes are still the run's. Only a run that follows at once can wait.
    const MoveRun* next = i + 1 < batch.runs.size() ? &batch.runs[i + 1] : nullptr;
    if (next != nullptr && next->begin == run.end) continue;
    const bool next_may_rely = next != nullptr ? next->starts_modal : !batch.is_last;
    if (run.followed_by_motion ? run.relies_on_g1 : next_may_rely) out += back_to_g1;
    back_to_g1.clear();
  }
  out += text.substr(copied);
}

}  // namespace arcpost
