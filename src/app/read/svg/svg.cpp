#include "app/read/svg/svg.hpp"

#include <optional>

#include "app/read/svg/page.hpp"
#include "app/read/svg/paint.hpp"
#include "app/read/svg/shapes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/curves/sample.hpp"
#include "engine/geometry/contour.hpp"
#include "model/design/select.hpp"

namespace arcpost {
namespace svg {
namespace {

/// What an element takes from those round it.
struct Inherited {
  Affine to_mm{};
  Measures measures{};
  std::string layer{};
  Paint paint{};
  bool clipped = false;
  /// Of a nested viewport, in mm.
  std::optional<Box> window{};

  void take(const Declared& declared) {
    paint.take(declared);
    clipped |= declared[Property::clip_path].starts_with("url") || declared[Property::mask].starts_with("url");
    std::string_view font = declared[Property::font_size];
    if (const std::optional<double> size = take_number(font)) {
      measures.font_size = font == "%" ? measures.font_size * *size / 100
                                       : parse_length(declared[Property::font_size], measures, Along::y).value_or(0);
    }
  }
};

/// Whether one subpath goes all round the page.
bool covers_page(const std::vector<Subpath>& subpaths, Vec2 page) {
  constexpr double margin = 0.005;  // of the page: its size and its background's are rounded apart
  const Box inner{margin * page, (1 - margin) * page};
  if (page.x <= 0 || page.y <= 0 || subpaths.size() != 1 || subpaths.front().pieces.empty() ||
      !rough_bounds(subpaths.front().pieces).contains(inner))
    return false;
  Contour contour;
  for (const Segment& edge : sample_pieces(subpaths.front().pieces, margin * std::min(page.x, page.y) / 10))
    contour.push_back({edge});
  contour.push_back({{contour.back().end, contour.front().start}});
  const std::array<Vec2, 4> corners{{inner.low, {inner.high.x, inner.low.y}, inner.high, {inner.low.x, inner.high.y}}};
  return std::all_of(corners.begin(), corners.end(), [&](Vec2 corner) { return encloses(contour, corner); }) &&
         std::none_of(contour.begin(), contour.end(), [&](const Segment& edge) {
           return inner.contains({edge.end, edge.end});
         });
}

double drawn_length(Outline& outline) {
  double drawn = 0;
  for (const Subpath& subpath : outline.subpaths()) drawn += length(subpath.pieces);
  return drawn;
}

/// From the unit of a shape's dashes to mm. With `pathLength`, they count in shares of its length.
double dash_scale(pugi::xml_node element, Outline& outline, double scale) {
  const double stated = parse_number(element.attribute("pathLength").value()).value_or(0);
  return stated > 0 ? drawn_length(outline) / stated : scale;
}

class Walker {
 public:
  Walker(const Document& document, const Page& page, Collector& collector)
      : document_(document), page_(page), collector_(collector) {}

  /// `use` is the clone that this element is the original of, if any.
  void visit(pugi::xml_node element, Inherited inherited, pugi::xml_node use = {}) {
    const std::string_view name = local_name(element);
    const bool is_viewport = (name == "svg" && element != document_.root()) || (name == "symbol" && !use.empty());
    const bool is_text = name == "text" || name == "flowRoot";
    if (!(is_shape(name) || is_container(name) || is_viewport || is_text || name == "use" || name == "image" ||
          name == "foreignObject"))
      return;
    const Declared declared = document_.styles().declared(element);
    if (declared[Property::display] == "none" || is_zero(declared[Property::opacity])) return collector_.skip_hidden();
    with_place([&] { return document_.place(element); },
               [&] {
                 inherited.take(declared);
                 inherited.to_mm = inherited.to_mm * own_transform(element, declared, inherited.measures);
                 if (is_shape(name)) return add_shape(element, name, declared, inherited);
                 if (is_text) return collector_.skip(Uncuttable::text);
                 if (name == "image") return collector_.skip(Uncuttable::image);
                 if (name == "foreignObject") return collector_.skip(Uncuttable::other, "embedded HTML");
                 if (name == "use") return visit_clone(element, inherited);
                 if (is_viewport) enter_viewport(element, use, inherited);
                 if (name == "g") enter_layer(element, inherited);
                 visit_children(element, inherited);
               });
  }

  void drop_what_does_not_print() const {
    Design& design = collector_.design();
    // A fill of a straight line covers nothing. But where nothing has a stroke, such lines are the drawing.
    std::vector<std::size_t> dropped = has_stroke_ ? unstroked_paths_ : std::vector<std::size_t>();
    if (unstroked_lines_.size() + unstroked_paths_.size() < design.paths.size())
      dropped.insert(dropped.end(), unstroked_lines_.begin(), unstroked_lines_.end());
    for (std::size_t i = 0; i < dropped.size(); ++i) collector_.skip_hidden();
    if (!backgrounds_.empty() && dropped.size() + backgrounds_.size() < design.paths.size() &&
        !collector_.settings().is("keep_background", "on")) {
      dropped.insert(dropped.end(), backgrounds_.begin(), backgrounds_.end());
      design.notes.assume(
          "keep_background",
          "the white shape that covers the page is its background, and is not cut (--keep-background on)");
    }
    for (const std::size_t path : dropped) design.paths.at(path).pieces.clear();
    std::erase_if(design.paths, [](const Path& path) { return path.pieces.empty(); });
  }

  void warn() const {
    Notes& notes = collector_.design().notes;
    if (clipped_ > 0)
      notes.warn(NoteKind::misread,
                 fmt::format("{} cut whole; intersect it with its clip first if only the visible part is meant",
                             counted(clipped_, "clipped or masked shape")));
    if (off_page_ > 0)
      notes.warn(NoteKind::placement,
                 fmt::format("{} off the page, in part or whole, will be cut too; delete what is not meant",
                             counted(off_page_, "shape")));
    if (document_.styles().missed_a_rule())
      notes.warn(NoteKind::misread,
                 "a style rule that may hide, show or move something is too complex to apply; look at the preview");
  }

 private:
  Affine own_transform(pugi::xml_node element, const Declared& declared, Measures measures) {
    Affine map = parse_transform(declared[Property::transform], measures);
    // A shift is the same about any point.
    if (map.x_axis == Vec2{1, 0} && map.y_axis == Vec2{0, 1} &&
        declared[Property::transform].find('%') == std::string_view::npos)
      return map;
    Vec2 origin;
    if (const std::string_view kind = declared[Property::transform_box]; kind.ends_with("-box") && kind != "view-box") {
      Outline outline(Affine{});
      if (is_shape(local_name(element))) draw_shape(element, local_name(element), declared, measures, outline);
      Box box;
      for (const Subpath& subpath : outline.subpaths()) box.add(bounds(subpath.pieces));
      if (box.empty()) {
        collector_.design().notes.warn(
            NoteKind::misread,
            "a group or clone is turned or scaled about its own box (transform-box), which is not read, so it may be "
            "misplaced; ungroup it, and look at the preview");
        return map;
      }
      origin = box.low;
      measures.viewport = box.size();
      map = parse_transform(declared[Property::transform], measures);
    }
    origin = origin + parse_origin(declared[Property::transform_origin], measures);
    return Affine::shift(origin) * map * Affine::shift(-origin);
  }

  void visit_children(pugi::xml_node parent, const Inherited& inherited) {
    const bool is_switch = local_name(parent) == "switch";
    for (const pugi::xml_node child : parent.children()) {
      if (child.type() != pugi::node_element || !child.attribute("requiredExtensions").empty()) continue;
      visit(child, inherited);
      if (is_switch && local_name(child) != "title" && local_name(child) != "desc") return;
    }
  }

  static Vec2 corner(pugi::xml_node element, const Measures& measures) {
    return {parse_length(element.attribute("x").value(), measures, Along::x).value_or(0),
            parse_length(element.attribute("y").value(), measures, Along::y).value_or(0)};
  }

  void visit_clone(pugi::xml_node use, Inherited& inherited) {
    const pugi::xml_node original = document_.target(use);
    if (original.empty()) return collector_.skip(Uncuttable::other, "clone whose original is not in this file");
    inherited.to_mm = inherited.to_mm * Affine::shift(corner(use, inherited.measures));
    visit(original, inherited, use);
  }

  static void enter_viewport(pugi::xml_node element, pugi::xml_node use, Inherited& inherited) {
    const auto side = [&](const char* name, Along along, double whole) {
      return parse_length((use.attribute(name).empty() ? element : use).attribute(name).value(), inherited.measures,
                          along)
          .value_or(whole);
    };
    const std::optional<Box> view = parse_view_box(element.attribute("viewBox").value());
    const Vec2 outer = view && inherited.measures.viewport == Vec2{} ? view->size() : inherited.measures.viewport;
    const Vec2 size{side("width", Along::x, outer.x), side("height", Along::y, outer.y)};
    inherited.to_mm = inherited.to_mm * Affine::shift(corner(element, inherited.measures));
    if (std::string_view(element.attribute("overflow").value()) != "visible") {
      inherited.window = Box{};
      for (const Vec2 point : {Vec2{}, Vec2{size.x, 0}, size, Vec2{0, size.y}})
        inherited.window->add(inherited.to_mm(point));
    }
    if (view)
      inherited.to_mm = inherited.to_mm * fit_view_box(*view, size, element.attribute("preserveAspectRatio").value());
    inherited.measures.viewport = view ? view->size() : size;
  }

  /// Whether it is the root, or a nameless group that only wraps all that the root draws.
  [[nodiscard]] bool is_top(pugi::xml_node node) const {
    for (; node != document_.root(); node = node.parent()) {
      if (local_name(node) != "g" || !node.attribute("id").empty()) return false;
      for (const pugi::xml_node other : node.parent().children()) {
        if (other != node && (is_shape(local_name(other)) || is_container(local_name(other)))) return false;
      }
    }
    return true;
  }

  /// Inkscape marks its layers. Other programs save each as a named group at the top.
  void enter_layer(pugi::xml_node group, Inherited& inherited) const {
    const bool is_marked = std::string_view(group.attribute("inkscape:groupmode").value()) == "layer";
    if (!is_marked && !is_top(group.parent())) return;
    for (const char* attribute : {"inkscape:label", "data-name", "id"}) {
      if (group.attribute(attribute).empty()) continue;
      inherited.layer +=
          std::string(inherited.layer.empty() ? "" : "/") + unescaped_layer(group.attribute(attribute).value());
      return;
    }
  }

  void add_shape(pugi::xml_node element, std::string_view name, const Declared& declared, const Inherited& inherited) {
    const Paint& paint = inherited.paint;
    const std::optional<std::string> color = paint.shown_color();
    if (!color) return collector_.skip_hidden();
    if (paint.marker.starts_with("url")) collector_.skip(Uncuttable::other, "arrowhead or other marker");
    Outline outline(inherited.to_mm);
    draw_shape(element, name, declared, inherited.measures, outline);
    constexpr double mm_per_pixel = 25.4 / 96;
    const bool is_scaled = declared[Property::vector_effect] != "non-scaling-stroke";
    double scale =
        is_scaled ? std::sqrt(std::abs(cross(inherited.to_mm.x_axis, inherited.to_mm.y_axis))) : mm_per_pixel;
    constexpr double widest_line = 1.5;  // mm: a wider stroke is drawn for its area, and not to be seen on a screen
    if (scale * paint.width(inherited.measures) > widest_line)
      collector_.note_wide(scale * paint.width(inherited.measures));
    if (is_scaled && !paint.dash_array.empty() && paint.dash_array != "none") {
      // Stretched one way, dashes grow as the shape's length does.
      Outline unscaled(Affine{});
      draw_shape(element, name, declared, inherited.measures, unscaled);
      if (const double own = drawn_length(unscaled); own > 0) scale = drawn_length(outline) / own;
    }
    const std::shared_ptr<const Dashes> dashes = paint.dashes(inherited.measures, dash_scale(element, outline, scale));
    has_stroke_ = has_stroke_ || paint.is_stroked();
    std::vector<Fill> fills;
    if (paint.is_filled())
      fills.push_back({++filled_, lower_case(paint.fill_rule) == "evenodd", paint.is_stroked(),
                       !paint.is_stroked() && *color == "#ffffff"});
    if (!fills.empty() && fills.front().is_white && covers_page(outline.subpaths(), page_.size))
      backgrounds_.push_back(collector_.design().paths.size());
    const bool is_background = !backgrounds_.empty() && backgrounds_.back() == collector_.design().paths.size();
    bool off_page = false;
    bool clipped = inherited.clipped;
    for (Subpath& subpath : outline.subpaths()) {
      Path path;
      path.name = element.attribute("inkscape:label").as_string(element.attribute("id").value());
      path.layer = inherited.layer;
      path.color = *color;
      path.pieces = std::move(subpath.pieces);
      path.closed = subpath.closed;
      path.fills = fills;
      path.dashes = dashes;
      if (!paint.is_stroked() && path.pieces.size() == 1 && path.pieces.front().is_exact() &&
          path.pieces.front().segment.is_line())
        (name == "line" ? unstroked_lines_ : unstroked_paths_).push_back(collector_.design().paths.size());
      const Box rough = collector_.add(std::move(path));
      const auto leaves = [&](const Box& area) {
        constexpr double margin = 0.01;  // mm: pages sized to fit are rounded
        return !rough.empty() && !area.grown(margin).contains(rough) &&
               !area.grown(margin).contains(bounds(collector_.design().paths.back().pieces));
      };
      off_page = off_page || (page_.size.x > 0 && page_.size.y > 0 && leaves({{}, page_.size}));
      clipped = clipped || (inherited.window && leaves(*inherited.window));
    }
    off_page_ += off_page && !is_background ? 1 : 0;
    clipped_ += clipped ? 1 : 0;
  }

  const Document& document_;
  const Page& page_;
  Collector& collector_;
  std::size_t clipped_ = 0;
  std::size_t off_page_ = 0;
  std::uint32_t filled_ = 0;
  bool has_stroke_ = false;
  // The numbers of their paths.
  std::vector<std::size_t> backgrounds_;
  std::vector<std::size_t> unstroked_lines_;
  std::vector<std::size_t> unstroked_paths_;
};

}  // namespace
}  // namespace svg

void read_svg(std::string bytes, Collector& collector) {
  const svg::Document document(std::move(bytes), collector.file(), collector.limits());
  Design& design = collector.design();
  const svg::Page page = with_place([&] { return document.place(document.root()); },
                                    [&] { return read_page(document, collector.settings(), design.notes); });
  collector.scale.setting = "dpi";
  svg::Walker walker(document, page, collector);
  walker.visit(document.root(), {.to_mm = page.to_mm, .measures = page.measures});
  walker.drop_what_does_not_print();
  walker.warn();
  design.in_inches = page.in_inches;

  if (collector.settings().has("units"))
    design.notes.warn(NoteKind::setting,
                      "--units does not size an SVG, and only sets the program's units; use --dpi, --scale or --width");
}

}  // namespace arcpost
