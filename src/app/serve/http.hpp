#pragma once

#include <functional>
#include <string>

// A small HTTP server for one user on this computer. Each request is answered by a process of its own, so that a job
// can be stopped at any point, and none can take the server down.
namespace arcpost::serve {

struct HttpRequest {
  bool is_post = false;
  /// Without its query.
  std::string path{};
  std::string body{};
};

struct HttpReply {
  unsigned status = 200;
  std::string type{};
  std::string body{};
  /// Of the page's script; no other may run.
  std::string nonce{};
};

struct ServerOptions {
  /// 0 for any that is free.
  unsigned short port = 0;
  double most_bytes = 0;
  double most_seconds = 0;
  /// Called once it listens, with the page's address and with one that works only once.
  std::function<void(const std::string& address, const std::string& single_use)> on_ready{};
};

/// 128 random bits, in hexadecimal.
std::string random_token();

/// Listens on the loopback address until the process is ended. Only a request with the token, and with our own Host
/// and Origin, reaches `answer`. A POST cancels any earlier one.
[[noreturn]] void serve_http(const ServerOptions& options, const std::function<HttpReply(const HttpRequest&)>& answer);

}  // namespace arcpost::serve
