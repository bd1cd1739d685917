#include "app/serve/work.hpp"

#include <sstream>

#include "app/commands/convert.hpp"
#include "app/commands/programs.hpp"
#include "app/read/read.hpp"
#include "app/serve/rules.hpp"
#include "app/serve/shapes.hpp"
#include "app/system/files.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/fit/fit.hpp"

namespace arcpost::serve {
namespace {

using Files = std::map<std::string, std::string>;

class PageJob {
 public:
  explicit PageJob(const ServeOptions& options)
      : served_(options), options_{.limits = options.limits, .preview = PreviewFormat::html} {}

  std::string run(std::string_view body) {
    read(body);
    try {
      refuse_foreign_machine();
      const Limits limits = request().limits;
      const std::string bytes = read_file(file_, limits);
      holds_a_design(file_, limits) ? convert(bytes) : check(bytes);
    } catch (const Error& error) {
      // A line that the page wrote is in no file that the user has.
      const bool is_ours =
          error.place().file == design_file_.string() && (error.place().line > own_lines_ || design_file_ != file_);
      reply_["error"] = is_ours ? error.cause() : error.what();
    }
    std::string text = json_text(reply_);
    text.pop_back();
    return fmt::format(R"({},"shapes":{},"scene":{}}})"
                       "\n{}",
                       text, shapes_, scene_, downloads_);
  }

 private:
  void read(std::string_view request) {
    const Json asked = Json::parse(take_line(request).text);
    refits_ = asked.value("refit", false);
    for (const Json& change : asked.at("changes"))
      changes_.push_back({change.at("kind"), change.at("key"), change.at("settings")});
    for (const Json& file : asked.at("files")) {
      const std::string name = std::filesystem::path(file.at("name").get<std::string>()).filename().string();
      const std::size_t size = std::min(file.at("size").get<std::size_t>(), request.size());
      if (!uploads_) {
        uploads_ = std::make_shared<Files>();
        file_ = name;
      }
      uploads_->emplace(name, request.substr(0, size));
      request.remove_prefix(size);
    }
    if (!uploads_) file_ = served_.file;
    // The profile that was named on the command line serves for what is dropped too.
    if (!uploads_ || served_.machine.empty()) return;
    for (const std::filesystem::path& source : load_profile(served_.machine, {}, {}).sources)
      uploads_->emplace(source.filename().string(), read_file(source, {}));
  }

  [[nodiscard]] std::string changed_setting(const std::string& name) const {
    const auto job = std::ranges::find(changes_, "job", &Rule::kind);
    return job == changes_.end() ? "" : job->settings.value(name, "");
  }

  /// A design from the command line may name any file, but the page may not.
  void refuse_foreign_machine() const {
    const std::string machine = changed_setting("machine");
    if (!machine.empty() && machine != served_.machine && std::ranges::count(built_in_machines(), machine) == 0)
      fail("there is no machine `{}` here; for a profile of your own, start arcpost with -m", excerpt(machine));
  }

  [[nodiscard]] Request request() const {
    Request request(options_);
    request.limits.may_name_files = !uploads_;
    request.limits.held_files = uploads_;
    request.draw = scene_json;
    return request;
  }

  /// A drawing is cut through a design file that imports it. Its `units` are the drawing's, and not the job's.
  std::string design_for_drawing() {
    const std::string units = changed_setting("units");
    if (!units.empty()) std::ranges::find(changes_, "job", &Rule::kind)->settings.erase("units");
    return fmt::format("# Keep this file beside the drawing.\n[[import]]\nfile = {}\n{}\n[job]\norder = \"auto\"\n",
                       toml_text(file_.filename().string()), units.empty() ? "" : "units = " + toml_text(units) + "\n");
  }

  void convert(const std::string& bytes) {
    design_file_ = extension_of(file_) == ".toml" ? file_ : std::filesystem::path(file_).replace_extension(".toml");
    const std::string original = design_file_ == file_ ? bytes : design_for_drawing();
    reply_["kind"] = "design";
    const EditedDesign text = edited(original, design_file_.string(), changes_);
    own_lines_ = text.own_lines;
    reply_["rules"] = Json::array();
    for (const Rule& rule : text.own_rules)
      reply_["rules"].push_back({{"kind", rule.kind}, {"key", rule.key}, {"settings", rule.settings}});

    const Request asked = request();
    Design design = parse_design(text.numbered, design_file_, asked.flags, asked.limits);
    refuse_like_names(design.sources);
    reply_["mmPerUnit"] = mm_per_unit(design.job).value_or(1);
    reply_["shift"] = figures({design.job.number("shift_x").value_or(0), design.job.number("shift_y").value_or(0)});
    show_shapes(design, asked.limits);
    const Affine& placed = design.placement;
    reply_["placement"] = {placed.x_axis.x, placed.x_axis.y, placed.y_axis.x,
                           placed.y_axis.y, placed.origin.x, placed.origin.y};
    Notes unused;
    reply_["held"] = held_settings(design, asked.machine(design.job, unused).job);
    const Result result = asked.run([&] { return convert_design(std::move(design), design_file_, asked); });
    take(result);
    const std::string stem = file_.stem().string();
    for (const ToolProgram& program : result.programs) offer(stem + program.suffix + result.extension, program.text);
    if (result.programs.empty()) offer(stem + result.extension, result.output);
    offer(design_file_.filename().string(), text.text);
  }

  /// A browser does not tell a dropped file's folder.
  void refuse_like_names(const std::vector<std::filesystem::path>& sources) const {
    std::map<std::filesystem::path, std::filesystem::path> by_name;
    for (const std::filesystem::path& source : sources) {
      const std::filesystem::path& first =
          by_name.try_emplace(source.filename(), source.lexically_normal()).first->second;
      if (uploads_ && first != source.lexically_normal())
        fail("`{}` and `{}` cannot be told apart when they are dropped; give the design to `arcpost serve`",
             excerpt(first.string()), excerpt(source.string()));
    }
  }

  void show_shapes(const Design& design, const Limits& limits) {
    double arcs = 0;
    for (const Path& path : design.paths)
      arcs += estimate_arcs(path.pieces, design.job.number("tolerance").value_or(default_tolerance));
    limits.check(Limit::blocks, arcs);
    shapes_ = shapes_json(design);
  }

  void check(const std::string& bytes) {
    if (std::ranges::count(split(".png .jpg .jpeg .bmp .gif .pdf .ai .eps .dwg .svgz .stl .step", " "),
                           extension_of(file_)) > 0)
      fail_at({file_.filename().string()}, "this kind of file is not read; trace it or save it as plain SVG or DXF");
    reply_["kind"] = "program";
    for (const SettingSpec& spec : setting_specs()) {
      const std::string value = changed_setting(spec.name);
      if (!value.empty() && (refits_ ? (spec.uses & for_refit) != 0 : spec.name == std::string_view("machine")))
        options_.settings.emplace_back(spec.name, value);
    }
    const Request asked = request();
    const std::string name = file_.filename().string();
    std::istringstream program(bytes);
    if (!refits_) return take(check_stream(program, name, asked));
    std::string output;
    take(refit_stream(
        program, name, [&](std::string_view part) { output += part; }, asked));
    offer(file_.stem().string() + "-arcs" + file_.extension().string(), output);
  }

  void take(const Result& result) {
    reply_["report"] = Json::parse(result.report);
    reply_["summary"] = summary_below_title(result);
    scene_ = result.preview;
  }

  void offer(const std::string& name, std::string_view bytes) {
    reply_["files"].push_back({{"name", name}, {"size", bytes.size()}});
    downloads_ += bytes;
  }

  const ServeOptions& served_;
  Options options_;
  std::vector<Rule> changes_;
  bool refits_ = false;
  /// Null for the file from the command line.
  std::shared_ptr<Files> uploads_;
  std::filesystem::path file_;
  std::filesystem::path design_file_;
  std::size_t own_lines_ = SIZE_MAX;  // until the page has added any

  Json reply_{{"files", Json::array()}};
  std::string shapes_ = "null";
  std::string scene_ = "null";
  std::string downloads_;
};

}  // namespace

std::string do_job(std::string_view request, const ServeOptions& options) { return PageJob(options).run(request); }

}  // namespace arcpost::serve
