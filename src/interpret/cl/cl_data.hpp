#pragma once

#include "interpret/language.hpp"

namespace arcpost {

/// APT cutter-location data, as Creo, NX and SolidWorks CAM write it.
std::unique_ptr<Language> read_cl_data(Simulator& simulator);

/// What stands for the controller while such data is run.
Profile cl_data_profile();

/// Whether the line has a record that only such data has.
bool is_a_cl_record(std::string_view line);

}  // namespace arcpost
