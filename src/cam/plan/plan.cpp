#include "cam/plan/plan.hpp"

#include "cam/link/order.hpp"
#include "cam/lower/tools.hpp"
#include "cam/plan/drill/drill.hpp"
#include "cam/plan/fill/fill.hpp"
#include "cam/plan/mistakes.hpp"
#include "cam/plan/overcuts.hpp"
#include "cam/plan/pocket/pocket.hpp"
#include "cam/plan/profile/tabs.hpp"
#include "cam/plan/steps/leads.hpp"
#include "cam/plan/steps/passes.hpp"
#include "engine/fit/fit.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

/// Adds pockets, fills and drilled holes, and puts all the chains in the file's order.
void add_other_operations(const std::vector<Area>& areas, const ProfileInput& input, const PassContext& context,
                          const Limits& limits, Chains& chains, Notes& notes) {
  for (const Area& area : areas) {
    warn_of_unions(input.design, area.parts, notes);
    input.settings[area.path]->operation == Operation::pocket ? plan_pocket(area, input, context, limits, chains, notes)
                                                              : plan_fill(area, input, limits, chains.all, notes);
  }
  plan_holes(input, chains.all, notes);
  input.fitter.finish();
  const auto place_in_file = [](const Chain& chain) { return std::pair(chain.path, chain.is_finishing); };
  if (!std::ranges::is_sorted(chains.all, {}, place_in_file)) std::ranges::stable_sort(chains.all, {}, place_in_file);
}

std::size_t lines_for(const std::vector<Cut>& cuts) {
  std::size_t lines = 0;
  for (const Cut& cut : cuts) {
    Contour way;
    for (const CutMove& move : cut.moves) {
      if (move.role != MoveRole::plunge)
        way.push_back({{way.empty() ? cut.start : way.back().end, move.to.xy(), move.bulge}});
    }
    lines += estimate_lines(way, cut.setup.tolerance);
  }
  return lines;
}

}  // namespace

Plan plan_toolpath(const Design& design, const Parts& parts, const std::vector<Area>& areas,
                   const PathSettings& settings, const PlanOptions& options, Notes& notes) {
  Plan plan;
  warn_of_open_paths(design, settings, notes);
  warn_of_unions(design, parts, notes);
  const DesignFitter fitter(design, settings, options.fit);
  plan.effort = fitter.effort();
  const ProfileInput input{
      design, parts, settings, fitter, options.fit.machine.rounding, options.tool.tool == Head::spindle};
  Chains chains = plan_profiles(input, notes);
  const PassContext context{design, settings, chains, options.tool.moves_z, options.fastest_feed, input.last_digit};
  place_tabs(chains.all, design, notes);
  add_other_operations(areas, input, context, options.fit.limits, chains, notes);
  plan.skipped = std::move(chains.skipped);
  std::vector<Chain>& all = chains.all;
  if (all.empty())
    throw JobError("nothing can be cut: " +
                   (notes.warnings.empty() ? "the design is too small; scale it up" : notes.warnings.back().text));
  warn_of_holes_in_recesses(design, parts, settings, notes);
  warn_of_lone_holes(design, parts, settings, notes);
  warn_of_breaches(design, parts, areas, settings, notes);
  warn_of_lost_steps(design, areas, settings, notes);
  if (!options.tool.moves_z) warn_of_loose_finishing(all, design, notes);
  if (options.order_is_assumed && design.paths.size() > 1)
    notes.assume("order", "paths are cut in the file's order (--order)");
  if (!options.reorders) warn_of_loose_parts(all, design, notes);
  plan.travel_in_file_order = travel_length(all);
  if (options.reorders) order_chains(all);
  if (options.reorders || options.order_is_assumed) shorten_drilling(all);

  note_small_holes(all, notes);

  double moves = 0;
  for (Chain& chain : all) {
    make_room_for_leads(chain);
    for (const Cut& cut : chain.cuts) moves += static_cast<double>(cut.moves.size() + 1);
    moves += chain.is_ready_made() ? 0 : estimate_moves(chain);
  }
  options.fit.limits.check(Limit::blocks, moves);
  plan.travel = travel_length(all);

  std::vector<ChainCuts> results(all.size());
  std::vector<std::size_t> as_lines(all.size());
  for_each_index(all.size(), [&](std::size_t i) {
    if (all[i].is_ready_made()) {
      as_lines[i] = lines_for(all[i].cuts);
      results[i].cuts = std::move(all[i].cuts);
      return;
    }
    results[i] = cut_chain(all[i], context);
    as_lines[i] = estimate_lines(all[i].contour, all[i].settings->fit.tolerance) *
                  (all[i].is_roughed ? 1 : all[i].settings->depths.levels.size());
    all[i].contour = Contour();
  });
  std::vector<Note> warnings;
  plan.cuts.reserve(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::move(results[i].cuts.begin(), results[i].cuts.end(), std::back_inserter(plan.cuts));
    warnings.insert(warnings.end(), results[i].warnings.begin(), results[i].warnings.end());
    plan.blocks_as_lines += as_lines[i];
    plan.tabs += all[i].is_roughing() ? 0 : all[i].tabs.size();
  }
  notes.warn_each(warnings);
  if (options.blade.offset > 0) trail_blade(plan.cuts, options.blade, options.tool.moves_z);
  plan.numbered = number_tools(plan.cuts);
  return plan;
}

}  // namespace arcpost
