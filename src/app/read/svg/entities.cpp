#include "app/read/svg/entities.hpp"

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost::svg {
namespace {

class Expander {
 public:
  explicit Expander(const Limits& limits) : limits_(limits) {}

  /// Returns where the last declaration ends.
  std::size_t declare_all(std::string_view text) {
    constexpr std::string_view keyword = "<!ENTITY";
    std::size_t end = 0;
    for (std::size_t at = text.find(keyword); at != std::string_view::npos; at = text.find(keyword, end)) {
      const std::size_t open = text.find_first_of("\"'", at);
      const std::size_t close = open == std::string_view::npos ? open : text.find(text[open], open + 1);
      if (close == std::string_view::npos) break;
      const std::vector<std::string_view> words =
          split(text.substr(at + keyword.size(), open - at - keyword.size()), " \t\n");
      if (!words.empty())
        entities_.try_emplace(words.front(), Entity{text.substr(open + 1, close - open - 1), words.size() > 1});
      end = close + 1;
      if (const std::size_t next = text.find('<', end); next != std::string_view::npos && text.substr(next, 2) != "<!")
        break;  // the DTD is over
    }
    return end;
  }

  /// Sizes come first, so that a few lines that would grow to gigabytes are refused at once.
  double size_of(std::string_view text, int depth) {
    limits_.check(Limit::nesting, depth);
    double size = 0;
    each_part(
        text, [&](std::string_view plain) { size += static_cast<double>(plain.size()); },
        [&](Entity& entity) {
          constexpr double least_cost = 16;  // even an empty entity takes time to expand
          if (entity.size < 0) entity.size = least_cost + size_of(entity.value, depth + 1);
          size += entity.size;
        });
    return size;
  }

  void expand(std::string_view text, bool is_value, std::string& out) {
    const bool is_markup = is_value && text.find('<') != std::string_view::npos;
    each_part(
        text,
        [&](std::string_view plain) {
          if (!is_value) return static_cast<void>(out += plain);
          for (const char c : plain) {
            if (!is_markup && (c == '"' || c == '\'')) {
              out += c == '"' ? "&quot;" : "&apos;";
            } else {
              out += c == '\n' ? ' ' : c;
            }
          }
        },
        [&](const Entity& entity) { expand(entity.value, true, out); });
  }

 private:
  struct Entity {
    std::string_view value;
    bool is_external;
    double size = -1;
  };

  template <typename OnText, typename OnEntity>
  void each_part(std::string_view text, const OnText& on_text, const OnEntity& on_entity) {
    constexpr std::size_t longest_name = 200;
    for (std::size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&')) {
      const std::string_view after = text.substr(at + 1, longest_name);
      const std::size_t length = after.find(';');
      const auto found = length == std::string_view::npos ? entities_.end() : entities_.find(after.substr(0, length));
      const bool known = found != entities_.end();
      if (known && found->second.is_external)
        fail("the entity `{}` is in another file, which is never opened; save the drawing as plain SVG",
             excerpt(found->first));
      on_text(text.substr(0, known ? at : at + 1));
      if (known) on_entity(found->second);
      text.remove_prefix(known ? at + length + 2 : at + 1);
    }
    on_text(text);
  }

  const Limits& limits_;
  std::map<std::string_view, Entity> entities_;
};

}  // namespace

std::string expand_entities(std::string text, const Limits& limits) {
  Expander expander(limits);
  const std::size_t body = expander.declare_all(text);
  if (body == 0) return text;
  const std::string_view rest = std::string_view(text).substr(body);
  limits.check(Limit::file_size, expander.size_of(rest, 0) / 1e6);
  std::string result = text.substr(0, body);
  expander.expand(rest, false, result);
  return result;
}

}  // namespace arcpost::svg
