#include "read/dxf/dxf.hpp"

#include <array>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/units.hpp"
#include "read/dxf/entities.hpp"

namespace arcpost {
namespace dxf {
namespace {

double mm_per_drawing_unit(int units, Collector& collector) {
  // By $INSUNITS: none, inch, foot, mile, mm, cm, m, km, microinch, mil, yard, ångström, nm, µm, dm.
  constexpr std::array<double, 15> sizes{0,       mm_per_inch, 304.8, 1609344, 1,    10,   1000, 1e6,
                                         25.4e-6, 0.0254,      914.4, 1e-7,    1e-6, 1e-3, 100};
  if (const std::optional<double> given = mm_per_unit(collector.settings())) return *given;
  Notes& notes = collector.design().notes;
  if (units <= 0 || units >= static_cast<int>(sizes.size())) {
    notes.assume("units", "the drawing names no unit, so it is in mm (--units)");
    return 1;
  }
  if (sizes.at(units) != 1)
    notes.assume("units", fmt::format("one unit of the drawing is {} mm, as its $INSUNITS says (--units)",
                                      plain_number(sizes.at(units), 7)));
  return sizes.at(units);
}

void skip(std::string_view type, Collector& collector) {
  const auto is = [&](std::string_view types) {
    return types.find(fmt::format(" {} ", type)) != std::string_view::npos;
  };
  if (is(" VIEWPORT ATTDEF ")) return;  // these never show in model space
  if (is(" TEXT MTEXT ATTRIB RTEXT ")) return collector.skip(Uncuttable::text);
  if (is(" IMAGE OLE2FRAME PDFUNDERLAY ")) return collector.skip(Uncuttable::image);
  if (is(" DIMENSION ARC_DIMENSION LEADER MLEADER MULTILEADER TOLERANCE "))
    return collector.skip(Uncuttable::dimension);
  if (is(" HATCH MPOLYGON ")) return collector.skip(Uncuttable::hatch);
  if (is(" POINT ")) return collector.skip(Uncuttable::point);
  if (is(" SOLID TRACE 3DFACE 3DSOLID REGION BODY MESH SURFACE POLYLINE ")) return collector.skip(Uncuttable::solid);
  collector.skip(Uncuttable::other, std::string(type));
}

/// What the entities of a block take from the INSERT that places it.
struct Placement {
  Affine to_mm{};
  std::string layer = "0";
  std::string color = Layer{}.color;
};

class Walker {
 public:
  Walker(const Document& document, Collector& collector) : document_(document), collector_(collector) {}

  struct Extent {
    double pieces;
    int depth;
  };

  /// Counts before anything is expanded, so that a billion clones are refused at once.
  Extent measure(const std::vector<Entity>& entities, int depth) {
    Extent extent{0, 0};
    for (const Entity& entity : entities) {
      const Record& record = entity.record;
      constexpr std::size_t most_tags_a_piece = 64;  // so that this never counts too many
      const std::size_t pieces = 1 + entity.vertices.size() + record.tags().size() / most_tags_a_piece;
      extent.pieces += static_cast<double>(pieces);
      const Block* block = block_of(record);
      if (block == nullptr) continue;
      with_place([&] { return record.place(); },
                 [&] {
                   constexpr int being_measured = -1;
                   collector_.limits().check(Limit::nesting, depth + 1);
                   const auto [known, is_new] = measured_.try_emplace(block, Extent{0, being_measured});
                   if (is_new) known->second = measure(block->entities, depth + 1);
                   if (known->second.depth == being_measured)
                     fail("the block `{}` contains itself, so its nesting has no end; remove this INSERT",
                          excerpt(record.name(2)));
                   extent.pieces += (known->second.pieces + 1) * copies(record, 70) * copies(record, 71);
                   extent.depth = std::max(extent.depth, known->second.depth + 1);
                   collector_.limits().check(Limit::nesting, depth + extent.depth);
                   collector_.limits().check(Limit::pieces, extent.pieces);
                 });
    }
    return extent;
  }

  void visit(const std::vector<Entity>& entities, const Placement& outer) {
    for (const Entity& entity : entities)
      with_place([&] { return entity.record.place(); }, [&] { visit(entity, outer); });
  }

  [[nodiscard]] std::size_t flattened() const { return flattened_; }

 private:
  static int copies(const Record& insert, int code) { return std::max(1, insert.whole(code, 1)); }

  [[nodiscard]] const Block* block_of(const Record& record) const {
    const auto found =
        record.type() == "INSERT" ? document_.blocks.find(upper_case(record.name(2))) : document_.blocks.end();
    return found == document_.blocks.end() ? nullptr : &found->second;
  }

  void visit(const Entity& entity, const Placement& outer) {
    const Record& record = entity.record;
    if (record.whole(67) == 1) return;  // paper space
    const std::string named = record.name(8);
    Placement own{outer.to_mm, named.empty() || named == "0" ? outer.layer : named};
    const auto found = document_.layers.find(upper_case(own.layer));
    const Layer layer = found == document_.layers.end() ? Layer{} : found->second;
    if (layer.is_hidden || record.whole(60) == 1) return collector_.skip_hidden();
    const bool by_block = record.whole(62, 256) == 0;
    own.color = own_color(record).value_or(by_block ? outer.color : layer.color);
    if (record.type() == "INSERT") return insert(record, own);
    std::optional<Drawn> drawn = draw_entity(entity, own.to_mm, collector_.limits());
    if (!drawn) return skip(record.type(), collector_);
    // Some programs show it as a circle, and others as nothing.
    if (record.type() == "ARC" && record.number(50, 0) == record.number(51, 0))
      return collector_.skip(Uncuttable::other, "ARC that starts and ends at one angle");
    flattened_ += drawn->is_flattened ? 1 : 0;
    collector_.add(
        {.layer = own.layer, .color = own.color, .pieces = std::move(drawn->pieces), .closed = drawn->closed});
  }

  void insert(const Record& record, Placement placement) {
    const Block* block = block_of(record);
    if (block == nullptr || block->is_external)
      return collector_.skip(Uncuttable::other, fmt::format("missing or external block {}", record.name(2)));
    const Affine frame = placement.to_mm * own_system(record) * Affine::shift(record.point_or_origin(10)) *
                         Affine::rotation(radians(record.number(50, 0)));
    const auto scale = [&](int code) { return record.number(code, 0) == 0 ? 1 : record.number(code, 1); };
    const Affine sized = Affine::scale(scale(41), scale(42)) * Affine::shift(-block->base);
    for (int row = 0; row < copies(record, 71); ++row) {
      for (int column = 0; column < copies(record, 70); ++column) {
        placement.to_mm = frame * Affine::shift({column * record.number(44, 0), row * record.number(45, 0)}) * sized;
        visit(block->entities, placement);
      }
    }
  }

  const Document& document_;
  Collector& collector_;
  std::map<const Block*, Extent> measured_;
  std::size_t flattened_ = 0;
};

}  // namespace
}  // namespace dxf

void read_dxf(std::string bytes, Collector& collector) {
  const dxf::Tags tags(std::move(bytes), collector.file());
  const dxf::Document document = read_document(tags);
  const double unit = dxf::mm_per_drawing_unit(document.units, collector);
  dxf::Walker walker(document, collector);
  walker.measure(document.model, 0);
  walker.visit(document.model, {.to_mm = Affine::scale(unit, unit)});
  collector.design().in_inches = unit == mm_per_inch;
  if (walker.flattened() > 0)
    collector.design().notes.warn(
        NoteKind::misread, fmt::format("{} not level, and cut as seen from above; flatten the drawing if that is wrong",
                                       counted(walker.flattened(), "curve")));
}

}  // namespace arcpost
