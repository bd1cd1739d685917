#include <fmt/format.h>

#include <map>
#include <span>
#include <utility>

#include "app/draw/drawing.hpp"
#include "base/text.hpp"
#include "base/units.hpp"
#include "model/design/color.hpp"

namespace arcpost {
namespace {

/// A name that AutoCAD takes, in ASCII with escapes. `name` is UTF-8.
std::string layer_name(std::string_view name) {
  constexpr std::size_t longest = 240;
  std::string result;
  name = trim(name);
  for (std::size_t i = 0; i < name.size() && result.size() < longest;) {
    const auto lead = static_cast<unsigned char>(name[i]);
    const std::size_t length = lead < 0x80 ? 1 : (lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4));
    unsigned code_point = length == 1 ? lead : lead & (0xFFU >> (length + 1));
    for (const char next : name.substr(i + 1, length - 1))
      code_point = code_point * 64 + (static_cast<unsigned char>(next) & 63U);
    const bool is_banned = code_point < ' ' || code_point > 0xFFFF ||
                           (length == 1 && std::string_view("<>/\\\":;?*|=`,").find(name[i]) != std::string_view::npos);
    result += is_banned ? "_" : (length == 1 ? std::string(1, name[i]) : fmt::format("\\U+{:04X}", code_point));
    i += length;
  }
  return result.empty() ? "0" : result;
}

class DxfWriter {
 public:
  explicit DxfWriter(bool in_inches) : unit_(in_inches ? mm_per_inch : 1) {}

  std::string write(const std::vector<ExportedPath>& paths) {
    tables(paths);
    blocks();
    section("ENTITIES");
    for (const ExportedPath& path : paths) entities(path);
    tag(0, "ENDSEC");
    objects();
    tag(0, "EOF");
    // The header comes first, but must know the last handle.
    const std::string body = std::exchange(text_, {});
    section("HEADER");
    variable("$ACADVER", 1, "AC1015");
    variable("$DWGCODEPAGE", 3, "ANSI_1252");
    variable("$HANDSEED", 5, new_handle());
    variable("$INSUNITS", 70, unit_ == 1 ? "4" : "1");
    variable("$MEASUREMENT", 70, unit_ == 1 ? "1" : "0");
    tag(0, "ENDSEC");
    return text_ + body;
  }

 private:
  template <typename Value>
  void tag(int code, const Value& value) {
    text_ += fmt::format("{:>3}\n{}\n", code, value);
  }

  void point(Vec2 at) {
    tag(10, at.x / unit_);
    tag(20, at.y / unit_);
  }

  void section(std::string_view name) {
    tag(0, "SECTION");
    tag(2, name);
  }

  void variable(std::string_view name, int code, std::string_view value) {
    tag(9, name);
    tag(code, value);
  }

  std::string new_handle() { return fmt::format("{:X}", ++handles_); }

  std::string begin(std::string_view type, std::string_view owner, std::string_view subclass) {
    std::string handle = new_handle();
    tag(0, type);
    tag(5, handle);
    tag(330, owner);
    tag(100, subclass);
    return handle;
  }

  template <typename Fill>
  void table(std::string_view type, std::string_view subclass, const std::vector<std::string>& names,
             const Fill& fill) {
    const std::string owner = new_handle();
    text_ +=
        fmt::format("  0\nTABLE\n  2\n{}\n  5\n{}\n330\n0\n100\nAcDbSymbolTable\n 70\n{}\n", type, owner, names.size());
    if (type == "DIMSTYLE") tag(100, "AcDbDimStyleTable");
    for (const std::string& name : names) {
      const std::string handle = begin(type, owner, "AcDbSymbolTableRecord");
      tag(100, subclass);
      tag(2, name);
      fill(handle);
    }
    tag(0, "ENDTAB");
  }

  void tables(const std::vector<ExportedPath>& paths) {
    std::map<std::string, std::string> by_upper_case{{"0", "0"}};
    for (const ExportedPath& path : paths)
      by_upper_case.try_emplace(upper_case(layer_name(path.source->layer)), layer_name(path.source->layer));
    std::vector<std::string> layers;
    layers.reserve(by_upper_case.size());
    for (const auto& [key, name] : by_upper_case) layers.push_back(name);
    const auto with = [&](std::string_view tags) {
      return [this, tags](const std::string& /*handle*/) { text_ += tags; };
    };
    section("TABLES");
    table("VPORT", "", {}, with(""));
    table("LTYPE", "AcDbLinetypeTableRecord", {"ByBlock", "ByLayer", "Continuous"},
          with(" 70\n0\n  3\n\n 72\n65\n 73\n0\n 40\n0\n"));
    table("LAYER", "AcDbLayerTableRecord", layers, with(" 70\n0\n 62\n7\n  6\nContinuous\n390\nF\n"));
    table("STYLE", "AcDbTextStyleTableRecord", {"Standard"}, with(" 70\n0\n 40\n0\n 41\n1\n  3\ntxt\n"));
    table("VIEW", "", {}, with(""));
    table("UCS", "", {}, with(""));
    table("APPID", "AcDbRegAppTableRecord", {"ACAD"}, with(" 70\n0\n"));
    table("DIMSTYLE", "", {}, with(""));
    table("BLOCK_RECORD", "AcDbBlockTableRecord", {"*Model_Space", "*Paper_Space"},
          [&](const std::string& handle) { spaces_.push_back(handle); });
    tag(0, "ENDSEC");
  }

  void blocks() {
    section("BLOCKS");
    for (const std::string& space : spaces_) {
      const std::string_view name = space == spaces_.front() ? "*Model_Space" : "*Paper_Space";
      begin("BLOCK", space, "AcDbEntity");
      text_ +=
          fmt::format("  8\n0\n100\nAcDbBlockBegin\n  2\n{0}\n 70\n0\n 10\n0\n 20\n0\n 30\n0\n  3\n{0}\n  1\n\n", name);
      begin("ENDBLK", space, "AcDbEntity");
      text_ += "  8\n0\n100\nAcDbBlockEnd\n";
    }
    tag(0, "ENDSEC");
  }

  /// The dictionaries that a layer's plot style must be found in, with the handles under `first_handle`.
  void objects() {
    section("OBJECTS");
    text_ +=
        "  0\nDICTIONARY\n  5\nC\n330\n0\n100\nAcDbDictionary\n281\n1\n  3\nACAD_GROUP\n350\nD\n  "
        "3\nACAD_PLOTSTYLENAME\n350\nE\n"
        "  0\nDICTIONARY\n  5\nD\n330\nC\n100\nAcDbDictionary\n281\n1\n"
        "  0\nACDBDICTIONARYWDFLT\n  5\nE\n330\nC\n100\nAcDbDictionary\n281\n1\n  "
        "3\nNormal\n350\nF\n100\nAcDbDictionaryWithDefault\n340\nF\n"
        "  0\nACDBPLACEHOLDER\n  5\nF\n330\nE\n";
    tag(0, "ENDSEC");
  }

  void begin_entity(std::string_view type, std::string_view subclass, const Path& path) {
    begin(type, spaces_.front(), "AcDbEntity");
    tag(8, layer_name(path.layer));
    if (color_value(path.color) != 0) tag(62, nearest_dxf_color(path.color));
    tag(100, subclass);
  }

  using Parts = std::span<const std::variant<Segment, ControlNet>>;

  /// Lines and arcs that follow each other make one polyline, and plain Béziers of one degree one spline.
  void entities(const ExportedPath& path) {
    const auto belong_together = [](const auto& a, const auto& b) {
      const auto* first = std::get_if<ControlNet>(&a);
      const auto* second = std::get_if<ControlNet>(&b);
      if (first == nullptr || second == nullptr) return first == second;
      return first->points.size() == second->points.size() && first->weights.empty() && second->weights.empty();
    };
    for (std::size_t first = 0, last = 1; first < path.parts.size(); first = last++) {
      while (last < path.parts.size() && belong_together(path.parts[first], path.parts[last])) ++last;
      const Parts parts = Parts(path.parts).subspan(first, last - first);
      std::holds_alternative<Segment>(parts.front())
          ? polyline(parts, *path.source, path.source->closed && parts.size() == path.parts.size())
          : spline(parts, *path.source);
    }
  }

  void polyline(Parts parts, const Path& path, bool closed) {
    begin_entity("LWPOLYLINE", "AcDbPolyline", path);
    tag(90, parts.size() + (closed ? 0 : 1));
    tag(70, closed ? 1 : 0);
    for (const auto& part : parts) {
      point(std::get<Segment>(part).start);
      if (!std::get<Segment>(part).is_line()) tag(42, std::get<Segment>(part).bulge);
    }
    if (!closed) point(std::get<Segment>(parts.back()).end);
  }

  void spline(Parts parts, const Path& path) {
    const auto& first = std::get<ControlNet>(parts.front());
    const std::size_t degree = first.points.size() - 1;
    begin_entity("SPLINE", "AcDbSpline", path);
    constexpr int planar = 8;
    constexpr int rational = 4;
    text_ += fmt::format("210\n0\n220\n0\n230\n1\n 70\n{}\n 71\n{}\n 72\n{}\n 73\n{}\n 74\n0\n",
                         planar + (first.weights.empty() ? 0 : rational), degree, degree * (parts.size() + 1) + 2,
                         degree * parts.size() + 1);
    for (std::size_t knot = 0; knot <= parts.size(); ++knot) {
      for (std::size_t i = knot == 0 || knot == parts.size() ? 0 : 1; i <= degree; ++i) tag(40, knot);
    }
    for (const double weight : first.weights) tag(41, weight);
    for (const auto& part : parts) {
      for (std::size_t i = &part == parts.data() ? 0 : 1; i <= degree; ++i) {
        point(std::get<ControlNet>(part).points[i]);
        tag(30, 0);
      }
    }
  }

  static constexpr unsigned first_handle = 0x10;

  double unit_;
  std::string text_;
  unsigned handles_ = first_handle;
  std::vector<std::string> spaces_;
};

}  // namespace

std::string drawing_dxf(const std::vector<ExportedPath>& paths, bool in_inches) {
  return DxfWriter(in_inches).write(paths);
}

}  // namespace arcpost
