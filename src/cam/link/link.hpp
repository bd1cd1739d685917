#pragma once

#include <optional>

#include "base/head.hpp"
#include "model/toolpath/toolpath.hpp"

namespace arcpost {

/// All that the tool does between arriving over `start` and going back up to the height of travel.
struct Cut {
  std::string label{};
  Vec2 start{};
  Setup setup{};
  Feeds feeds{};
  /// The first move that runs on past the start, in a torch's small hole; 0 if none does.
  std::size_t overcut_from = 0;
  /// Of a laser that sinks from pass to pass.
  std::optional<double> focus{};

  /// Under the controller's compensation, which starts on the way to `start` and ends on the way from the last move.
  struct Compensated {
    int side = 0;
    Vec2 entry{};
    Vec2 exit{};
  } compensated{};
  /// Of a hole at `start`, which has no feeds.
  std::optional<Drilling> drilling{};
};

struct Travel {
  Head tool = Head::spindle;
  bool moves_z = true;
  /// Seconds to wait after the tool starts.
  double delay = 0;
  /// Otherwise the program pauses, at `change_z` or above, for a change by hand.
  bool has_changer = false;
  double change_z = 0;
  /// It can go to the top of its travel, whatever the tool's length.
  bool retracts = false;
  bool has_cycles = false;
};

/// The cuts in their order, with the rapids between them and the switching of the tool.
Toolpath link_cuts(std::vector<Cut> cuts, const Travel& travel);

}  // namespace arcpost
