#pragma once

#include <fmt/format.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <map>
#include <mutex>
#include <string>
#include <type_traits>
#include <vector>

#include "app/api/call.hpp"
#include "app/report/render/gnuplot.hpp"
#include "app/report/tables/table.hpp"
#include "exact/solution.hpp"
#include "model/error.hpp"
#include "model/measurement.hpp"
#include "model/series.hpp"
#include "python/binding/arguments.hpp"

/// The module ising_holes._core. It only carries values between api/ and the Python package, which
/// gives them the form that users see. Tables and figures cross whole, whatever they hold.
namespace ising_holes::python {

/// What a call that runs without the GIL shares with the thread that watches it.
struct Control {
  std::atomic<bool> stopping = false;
  std::atomic<double> fraction = 0;
  std::atomic<bool> unsaved = false;  ///< Are there sweeps that are not yet stored?

  [[nodiscard]] api::ShouldStop should_stop();

  [[nodiscard]] api::Warn warn();
  [[nodiscard]] std::vector<std::string> take_warnings();

 private:
  std::mutex mutex_;
  std::vector<std::string> warnings_;
};

/// Returns what `work` does, and lets other Python threads run meanwhile.
template <class Work>
auto without_gil(Work work) {
  const nb::gil_scoped_release released;
  return work();
}

/// A NumPy array that owns these values.
template <class Item>
nb::object array_of(std::vector<Item> values) {
  auto* owned = new std::vector<Item>(std::move(values));
  const nb::capsule owner(
      owned, [](void* vector) noexcept { delete static_cast<std::vector<Item>*>(vector); });
  const nb::object array =
      nb::ndarray<nb::numpy, Item>(owned->data(), {owned->size()}, owner).cast();
  // Integers arrive as NumPy's longlong, which is a different type from its usual int64.
  return std::is_integral_v<Item> ? array.attr("view")("int64") : array;
}

/// Messages may quote file names, which need not be UTF-8.
nb::str to_python(std::string_view text);

/// Its parameters in their order and then, if it is drawn, its cell and that one's name.
nb::tuple to_python(const Geometry& geometry);

/// Columns by name. One of numbers is an array, with NaN for nothing, and any other is a list.
nb::dict to_python(const report::Table& table);

/// {"fields": {name: value}, "tables": {name: columns}}, with the table "points" first.
nb::dict to_python(const report::Document& document);

/// Nested dicts and lists, with the names of app/report/figures/chart.hpp and pictures.hpp.
nb::dict to_python(const report::Figure& figure);

/// {period: columns}. Period 1 has the Measurements, with the energy, |m| and m of each per spin.
nb::dict to_python(const sim::ChainSpec& spec, const std::vector<Measurement>& measurements,
                   std::vector<NamedSeries> named);

/// Draws with gnuplot as the program does and, where that fails, with `fallback(figure, format)`.
/// Both arguments must outlive the renderer.
report::Renderer renderer_with(nb::handle fallback, const Control& control);

void bind_chain(nb::module_& module);
void bind_exact(nb::module_& module);
void bind_study(nb::module_& module);

}  // namespace ising_holes::python
