#include "engine/curves/sample.hpp"

#include "base/error.hpp"
#include "engine/curves/bezier.hpp"
#include "engine/lanes/lanes.hpp"

namespace arcpost {
namespace {

/// Divides the parameter range until the arcs through each part's ends and middle are accurate.
class Sampler {
 public:
  Sampler(const Curve& curve, double accuracy, std::vector<Segment>& arcs, std::vector<double>* ends)
      : curve_(curve), is_cubic_(typeid(curve) == typeid(Cubic)), accuracy_(accuracy), arcs_(arcs), ends_(ends) {
    for (std::size_t i = 0; is_cubic_ && i < controls_.size(); i += 2) {
      const Vec2 point = static_cast<const Cubic&>(curve).control_points()[i / 2];
      controls_[i] = point.x;
      controls_[i + 1] = point.y;
    }
  }

  void sample_whole() {
    const int parts = curve_.plain_parts();
    for (int done = 0; done < parts; done += CurveParts::most) {
      const int count = std::min(CurveParts::most, parts - done);
      sample(static_cast<double>(done) / parts, static_cast<double>(done + count) / parts, count);
    }
  }

 private:
  void sample(double from, double to, int count) {
    CurveParts parts;  // NOLINT(cppcoreguidelines-pro-type-member-init): each field is written before it is read
    parts.from = from;
    parts.to = to;
    parts.count = count;
    const double step = (to - from) / count;
    const auto joint = [&](int i) { return i == count ? to : from + step * i; };
    is_cubic_ ? code_.evaluate_cubic(controls_.data(), parts) : evaluate(joint, parts);
    code_.judge(accuracy_, parts);
    for (int i = 0; i < count; ++i) {
      const Vec2 start{parts.starts.x[i], parts.starts.y[i]};
      const Vec2 middle{parts.middles.x[i], parts.middles.y[i]};
      const Vec2 end{parts.ends.x[i], parts.ends.y[i]};
      const double needed = parts.needed[i];
      constexpr double finest_step = 1e-14;
      if (needed == 1) {
        add({start, middle, parts.first_bulge[i]}, 0.5 * (joint(i) + joint(i + 1)));
        add({middle, end, parts.second_bulge[i]}, joint(i + 1));
      } else if (std::isnan(needed)) {
        fail("a curve is too large or too extreme to compute; check its numbers");
      } else if (needed > 1 && step >= finest_step) {
        sample(joint(i), joint(i + 1), static_cast<int>(needed));
      } else if (start != end) {
        add({start, end}, joint(i + 1));
      }
    }
  }

  template <typename Joint>
  void evaluate(const Joint& joint, CurveParts& parts) const {
    const auto put = [](const CurvePoint& sample, CurveParts::Samples& samples, int i) {
      samples.x[i] = sample.point.x;
      samples.y[i] = sample.point.y;
      samples.velocity_x[i] = sample.velocity.x;
      samples.velocity_y[i] = sample.velocity.y;
    };
    parts.starts = parts.middles = parts.ends = {};
    CurvePoint last = curve_.at(parts.from);
    for (int i = 0; i < parts.count; ++i) {
      put(last, parts.starts, i);
      put(curve_.at(0.5 * (joint(i) + joint(i + 1))), parts.middles, i);
      put(last = curve_.at(joint(i + 1)), parts.ends, i);
    }
  }

  void add(const Segment& arc, double end) {
    arcs_.emplace_back() = arc;
    if (ends_ != nullptr) ends_->push_back(end);
  }

  const LaneCode& code_ = fastest_lanes();
  const Curve& curve_;
  bool is_cubic_;
  std::array<double, 8> controls_{};
  double accuracy_;
  std::vector<Segment>& arcs_;
  std::vector<double>* ends_;
};

/// Fine for the piece's size, which is all that measuring needs.
std::vector<Segment> sample_to_measure(const Piece& piece) {
  if (piece.is_exact()) return {piece.segment};
  const double size = distance(piece.start(), piece.point_at(0.3)) +
                      distance(piece.point_at(0.3), piece.point_at(0.7)) + distance(piece.point_at(0.7), piece.end());
  return sample_pieces({&piece, 1}, std::max(1e-6 * size, same_point));
}

}  // namespace

void sample_curve(const Curve& curve, double accuracy, std::vector<Segment>& arcs, std::vector<double>* ends) {
  Sampler(curve, accuracy, arcs, ends).sample_whole();
}

std::vector<Segment> sample_pieces(std::span<const Piece> pieces, double accuracy) {
  std::vector<Segment> arcs;
  for (const Piece& piece : pieces) {
    if (piece.is_exact()) {
      arcs.push_back(piece.segment);
    } else {
      sample_curve(*piece.curve, accuracy, arcs);
    }
  }
  return arcs;
}

Box bounds(std::span<const Piece> pieces) {
  Box box;
  for (const Piece& piece : pieces) box.add(Box{piece.end(), piece.end()});
  for (const Piece& piece : pieces) {
    if (!box.contains(rough_bounds({&piece, 1}))) box.add(bounds(sample_to_measure(piece)));
  }
  return box;
}

double length(std::span<const Piece> pieces) {
  double sum = 0;
  for (const Piece& piece : pieces) {
    for (const Segment& arc : sample_to_measure(piece)) sum += arc.length();
  }
  return sum;
}

Box rough_bounds(std::span<const Piece> pieces) {
  Box box;
  double sum = 0;  // not finite if any number is not
  const auto add = [&](Vec2 point) {
    box.add(point);
    sum += point.x + point.y;
  };
  for (const Piece& piece : pieces) {
    add(piece.start());
    add(piece.end());
    if (const std::span<const Vec2> points = piece.curve ? piece.curve->control_points() : std::span<const Vec2>();
        !points.empty()) {
      for (const Vec2 point : points) add(point);
    } else if (piece.curve) {
      // A spiral stays within a step's length of its samples.
      const int steps = 4 * piece.curve->plain_parts();
      for (int i = 0; i <= steps; ++i) {
        const CurvePoint sample = piece.curve->at(static_cast<double>(i) / steps);
        const double reach = norm(sample.velocity) / steps;
        add(sample.point - Vec2{reach, reach});
        add(sample.point + Vec2{reach, reach});
      }
    } else if (!piece.segment.is_line()) {
      sum += piece.segment.bulge;
      box.add(bounds(piece.segment));
    }
  }
  if (!std::isfinite(sum)) box.add(Vec2{infinity, infinity});
  return box;
}

}  // namespace arcpost
