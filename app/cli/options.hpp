#pragma once

#include "app/api/call.hpp"
#include "app/cli/command.hpp"
#include "app/cli/output.hpp"

/// Options that only the command line has, and that several of its commands share.
namespace ising_holes::cli {

extern const Argument<Format> format_argument;
extern const Argument<api::Path> folder_argument;  ///< DIR, the folder of a study's results.

/// Refuses an empty path, as an unset shell variable gives. A leading ~ is the home folder.
api::Path as_path(const api::Value& value);

}  // namespace ising_holes::cli
