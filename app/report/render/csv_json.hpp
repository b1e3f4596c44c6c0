#pragma once

#include "app/report/tables/table.hpp"

/// Tables as text for programs. Numbers round-trip in both forms.
namespace ising_holes::report {

std::string to_csv(const Table& table);
std::string to_json(const Document& document);

}  // namespace ising_holes::report
