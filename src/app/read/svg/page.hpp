#pragma once

#include "app/read/svg/document.hpp"
#include "app/read/svg/values.hpp"
#include "model/design/settings.hpp"
#include "model/notes/notes.hpp"

namespace arcpost::svg {

/// The outermost viewport: how big the drawing is, and where its origin lies.
struct Page {
  /// From user units to mm, with Y up.
  Affine to_mm{};
  Measures measures{};
  /// In mm; 0 where the file does not say.
  Vec2 size{};
  bool in_inches = false;
};

Page read_page(const Document& document, const Settings& settings, Notes& notes);

}  // namespace arcpost::svg
