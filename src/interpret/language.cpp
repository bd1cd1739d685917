#include "interpret/language.hpp"

#include "interpret/fanuc/fanuc.hpp"
#include "interpret/heidenhain/heidenhain.hpp"
#include "interpret/sinumerik/sinumerik.hpp"

namespace arcpost {

std::unique_ptr<Language> language_of(const Profile& profile, Simulator& simulator) {
  if (profile.dialect == Dialect::heidenhain) return read_heidenhain(simulator);
  if (profile.dialect == Dialect::sinumerik) return read_sinumerik(simulator);
  return profile.speaks_fanuc() ? read_fanuc(simulator) : nullptr;
}

}  // namespace arcpost
