#include "app/serve/http.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <chrono>
#include <mutex>
#include <random>
#include <set>
#include <thread>

#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost::serve {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using Clock = std::chrono::steady_clock;
using Answer = std::function<HttpReply(const HttpRequest&)>;

/// For a request's header to come, and for its reply to be taken. A browser opens connections that it never uses.
constexpr double patient_seconds = 10;

/// In memory that all of the server's processes share.
struct Shared {
  std::atomic<std::uint64_t> newest_job = 0;
  std::atomic<bool> is_ticket_used = false;
};

struct Site {
  const ServerOptions& options;
  const Answer& answer;
  Shared& shared;
  unsigned short port;
  std::string token = random_token();
  /// Stands for the token once. A browser's command line, which other users can read, holds only this.
  std::string ticket = random_token();
  pid_t process = getpid();
};

HttpReply refusal(unsigned status, std::string why) { return {status, "text/plain; charset=utf-8", std::move(why)}; }

/// In a time that tells nothing of how much was right.
bool is_same_secret(std::string_view given, std::string_view secret) {
  unsigned differences = given.size() == secret.size() ? 0 : 1;
  for (std::size_t i = 0; i < std::min(given.size(), secret.size()); ++i) differences |= given[i] ^ secret[i];
  return differences == 0;
}

class Connection {
 public:
  Connection(const Site& site, tcp::socket socket) : site_(site), socket_(std::move(socket)) {}

  [[noreturn]] void run() {
    allow_seconds(patient_seconds);
    std::thread([this] { watch(); }).detach();
    try {
      finish(reply_to_request());
    } catch (const boost::system::system_error& error) {
      finish(error.code() == http::error::body_limit ? too_large() : refusal(400, "this is not a well-formed request"));
    } catch (const std::exception& error) {
      finish(refusal(500, error.what()));
    }
  }

 private:
  HttpReply reply_to_request() {
    boost::beast::flat_buffer buffer;
    http::request_parser<http::string_body> parser;
    parser.body_limit(static_cast<std::uint64_t>(site_.options.most_bytes));
    http::read_header(socket_, buffer, parser);
    const http::request<http::string_body>& request = parser.get();
    // Another name that leads here is another site's, and a page of that site could read the reply.
    const std::string host(request[http::field::host]);
    if (host != fmt::format("127.0.0.1:{}", site_.port) && host != fmt::format("localhost:{}", site_.port))
      return refusal(403, "this Host is not the one that arcpost printed");
    if (request.count(http::field::origin) > 0 && request[http::field::origin] != "http://" + host)
      return refusal(403, "this Origin is not arcpost's own page");
    const std::string target(request.target());
    const std::string path = target.substr(0, target.find('?'));
    const std::string query = target.substr(path.size());
    if (is_same_secret(query, "?ticket=" + site_.ticket) && !site_.shared.is_ticket_used.exchange(true))
      return refusal(303, "");
    if (!is_same_secret(query, "?token=" + site_.token))
      return refusal(403, "the token is missing or wrong; open the whole address that arcpost printed");
    if (parser.content_length() && static_cast<double>(*parser.content_length()) > site_.options.most_bytes)
      return too_large();

    const bool is_post = request.method() == http::verb::post;
    if (!is_post && request.method() != http::verb::get) return refusal(405, "only GET and POST are answered");
    if (is_post) {
      allow_seconds(site_.options.most_seconds);
      job_ = ++site_.shared.newest_job;
    }
    if (!parser.is_done()) http::read(socket_, buffer, parser);
    return site_.answer({is_post, path, parser.release().body()});
  }

  [[nodiscard]] HttpReply too_large() const {
    return refusal(413,
                   fmt::format("past the limit of {} MB; if that is meant, start arcpost with --limit file-size=NUMBER",
                               plain_number(site_.options.most_bytes / 1e6, 6)));
  }

  void allow_seconds(double seconds) {
    deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  }

  /// Ends the process when its work is no longer wanted.
  [[noreturn]] void watch() {
    for (;; std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
      const bool is_late = Clock::now() > deadline_.load();
      if (getppid() != site_.process || (is_late && (is_replying_ || job_ == 0))) _exit(0);
      const bool is_outdated = job_ != 0 && job_ != site_.shared.newest_job;
      if ((!is_late && !is_outdated) || is_replying_.exchange(true)) continue;
      send(is_late ? refusal(408, fmt::format("the job took over {} seconds; use a larger tolerance, or start arcpost "
                                              "with --limit request-time=SECONDS",
                                              plain_number(site_.options.most_seconds)))
                   : refusal(409, "a newer job has taken this one's place"));
      _exit(0);
    }
  }

  [[noreturn]] void finish(HttpReply reply) {
    allow_seconds(patient_seconds);
    // Otherwise the watcher is replying, and ends the process.
    while (is_replying_.exchange(true)) pause();
    send(std::move(reply));
    // To close with bytes unread would reset the connection, and the reply might be lost.
    boost::system::error_code error;
    socket_.shutdown(tcp::socket::shutdown_send, error);
    for (std::array<char, 1 << 16> unread{}; !error;) socket_.read_some(boost::asio::buffer(unread), error);
    _exit(0);
  }

  void send(HttpReply reply) {
    constexpr int http_version = 11;
    http::response<http::string_body> response(static_cast<http::status>(reply.status), http_version,
                                               std::move(reply.body));
    response.set(http::field::content_type, reply.type);
    response.set(http::field::cache_control, "no-store");
    response.set("X-Content-Type-Options", "nosniff");
    response.set("Referrer-Policy", "same-origin");
    response.set("Content-Security-Policy",
                 "default-src 'none'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; "
                 "form-action 'none'; frame-ancestors 'none'" +
                     (reply.nonce.empty() ? "" : fmt::format("; script-src 'nonce-{}'", reply.nonce)));
    if (response.result() == http::status::see_other) response.set(http::field::location, "/?token=" + site_.token);
    response.keep_alive(false);
    response.prepare_payload();
    boost::system::error_code ignored;  // the page may have gone
    http::write(socket_, response, ignored);
  }

  const Site& site_;
  tcp::socket socket_;
  std::atomic<Clock::time_point> deadline_;
  /// 0 unless this is a job.
  std::atomic<std::uint64_t> job_ = 0;
  std::atomic<bool> is_replying_ = false;
};

tcp::acceptor listen_on(boost::asio::io_context& context, unsigned short port) {
  try {
    tcp::acceptor acceptor(context, {boost::asio::ip::address_v4::loopback(), port});
    fcntl(acceptor.native_handle(), F_SETFD, FD_CLOEXEC);
    return acceptor;
  } catch (const boost::system::system_error& error) {
    fail("cannot listen on port {} ({}); give another with --port, or none", port, error.code().message());
  }
}

/// Waits if there are as many as a few tabs of a browser could need.
void forget_ended(std::set<pid_t>& processes) {
  constexpr std::size_t most_processes = 32;
  while (true) {
    const pid_t ended = waitpid(-1, nullptr, processes.size() < most_processes ? WNOHANG : 0);
    if (ended < 0 && errno == ECHILD) processes.clear();
    if (ended <= 0) return;
    processes.erase(ended);
  }
}

}  // namespace

std::string random_token() {
  std::random_device source("/dev/urandom");
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

void serve_http(const ServerOptions& options, const Answer& answer) {
  void* memory = mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  boost::asio::io_context context;
  tcp::acceptor acceptor = listen_on(context, options.port);
  const Site site{options, answer, *std::construct_at(static_cast<Shared*>(memory)), acceptor.local_endpoint().port()};
  const std::string page = fmt::format("http://127.0.0.1:{}/", site.port);
  options.on_ready(page + "?token=" + site.token, page + "?ticket=" + site.ticket);

  // This process never starts a thread, so it is safe to fork.
  for (std::set<pid_t> processes;; forget_ended(processes)) {
    boost::system::error_code error;
    tcp::socket socket = acceptor.accept(error);
    const pid_t process = error ? -1 : fork();
    if (process > 0) processes.insert(process);
    if (process < 0) std::this_thread::sleep_for(std::chrono::milliseconds(100));  // the system is short of something
    if (process != 0) continue;
    close(acceptor.native_handle());
    Connection(site, std::move(socket)).run();
  }
}

}  // namespace arcpost::serve
