#pragma once

#include "cam/link/link.hpp"
#include "model/design/design.hpp"

namespace arcpost {

/// What some paths' settings say of their tool, and the first of those paths.
struct CutterUse {
  std::shared_ptr<const Cutter>* cutter;
  const Path* path;
};

/// Points all the uses that mean one tool at one object. Throws an input error if a number stands for two tools.
void identify_cutters(const std::vector<CutterUse>& uses, Notes& notes);

/// If there are several tools, gives those without a number the free ones, in order of use. Returns those.
std::vector<Cutter> number_cutters(std::vector<Cut>& cuts);

}  // namespace arcpost
