#include "model/machine/chords.hpp"

#include <algorithm>
#include <cmath>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

double chord_count(double radius, double sweep, const Profile::Arcs& rules) {
  if (rules.chord_tolerance == 0 && rules.longest_chord == 0) return 0;
  double chord = rules.chord_tolerance > 0
                     ? 2 * std::sqrt(std::max(0.0, rules.chord_tolerance * (2 * radius - rules.chord_tolerance)))
                     : rules.longest_chord;
  if (rules.longest_chord > 0) chord = std::min(chord, rules.longest_chord);
  if (rules.chords_per_circle > 0) chord = std::min(chord, 2 * pi * radius / rules.chords_per_circle);
  chord = std::max(chord, rules.shortest_chord);
  const double wanted = chord > 0 ? sweep * radius / chord : 1;
  return std::max(1.0, rules.chords_round_down ? std::floor(wanted) : std::ceil(wanted));
}

double chord_error(double radius, double sweep, const Profile::Arcs& rules) {
  const double count = chord_count(radius, sweep, rules);
  if (count == 0) return 0;
  const double sine = std::sin(std::min(sweep / count, 2 * pi) / 4);
  return 2 * radius * sine * sine;
}

}  // namespace arcpost
