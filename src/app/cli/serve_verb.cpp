#include "app/cli/serve_verb.hpp"

#include <spawn.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <iostream>

#include "app/cli/verbs.hpp"
#include "app/serve/serve.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost::cli {
namespace {

/// If that fails, the printed address is still there.
void open_in_browser(std::string address) {
  std::string opener = "xdg-open";
  const std::array<char*, 3> words{opener.data(), address.data(), nullptr};
  // In a group of its own, so that Ctrl+C leaves the browser open.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  posix_spawnp(nullptr, opener.c_str(), nullptr, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
}

}  // namespace

void run_serve(const Arguments& arguments) {
  if (arguments.operands.size() > 1)
    fail("serve shows one design, and `{}` is a second", excerpt(arguments.operands[1]));
  const double port = arguments.has("port") ? parse_number(arguments["port"]).value_or(-1) : 0;
  if (port < 0 || port > UINT16_MAX || port != std::floor(port))
    fail("--port cannot be `{}`; give a whole number up to {}", excerpt(arguments["port"]), UINT16_MAX);
  const auto on_ready = [&](const std::string& address, const std::string& single_use) {
    print(address + "\n");
    std::cerr << "Open that address in a browser on this computer. Ctrl+C stops arcpost.\n";
    if (!arguments.has("no-browser")) open_in_browser(single_use);
  };
  serve::serve_page({arguments.operands.empty() ? "" : arguments.operands.front(), arguments["machine"],
                     arguments.options.limits, static_cast<unsigned short>(port), on_ready});
}

}  // namespace arcpost::cli
