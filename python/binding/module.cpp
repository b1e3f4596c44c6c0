#include <omp.h>

#include <utility>

#include "app/cli/program.hpp"
#include "exact/solution.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

void translate_exception(const std::exception_ptr& exception, void* /*payload*/) {
  const auto raise = [](PyObject* type, const std::exception& error) {
    PyErr_SetObject(type, to_python(error.what()).ptr());
  };
  try {
    std::rethrow_exception(exception);
  } catch (const study::KeyError& error) {
    PyErr_SetObject(PyExc_ValueError, to_python(error.message_for_python()).ptr());
  } catch (const InputError& error) {
    raise(PyExc_ValueError, error);
  } catch (const exact::AccuracyError& error) {
    raise(PyExc_ValueError, error);
  } catch (const FileError& error) {
    raise(PyExc_OSError, error);
  } catch (const std::filesystem::filesystem_error& error) {
    raise(PyExc_OSError, error);
  }
}

int run_program(const std::vector<nb::bytes>& command_line, const nb::callable& render,
                const Control& control) {
  std::vector<std::string> words;
  std::vector<char*> pointers;
  words.reserve(command_line.size());
  pointers.reserve(command_line.size() + 1);
  for (const nb::bytes& word : command_line)
    pointers.push_back(words.emplace_back(word.c_str(), word.size()).data());
  pointers.push_back(nullptr);
  return without_gil([&] {
    return cli::run_program(static_cast<int>(words.size()), pointers.data(),
                            renderer_with(render, control));
  });
}

void bind_control(nb::module_& module) {
  nb::class_<Control>(module, "Control")
      .def(nb::init<>())
      .def_prop_rw(
          "stopping", [](const Control& control) { return control.stopping.load(); },
          [](Control& control, bool stopping) { control.stopping = stopping; })
      .def_prop_ro("fraction", [](const Control& control) { return control.fraction.load(); })
      .def_prop_ro("unsaved", [](const Control& control) { return control.unsaved.load(); })
      .def("take_warnings", [](Control& control) {
        std::vector<nb::str> warnings;
        for (const std::string& text : control.take_warnings()) warnings.push_back(to_python(text));
        return warnings;
      });
}

}  // namespace

api::ShouldStop Control::should_stop() {
  return [this] { return stopping.load(); };
}

api::Warn Control::warn() {
  return [this](std::string_view text) {
    const std::scoped_lock lock(mutex_);
    warnings_.emplace_back(text);
  };
}

std::vector<std::string> Control::take_warnings() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(warnings_, {});
}

report::Renderer renderer_with(nb::handle fallback, const Control& control) {
  return [fallback, &control](const report::Figure& figure, std::string_view format) {
    try {
      return report::render(figure, format);
    } catch (const FileError&) {
      const nb::gil_scoped_acquire acquired;
      try {
        const auto image = nb::cast<nb::bytes>(fallback(to_python(figure), to_python(format)));
        return std::string(image.c_str(), image.size());
      } catch (const nb::python_error& error) {
        if (control.stopping) throw api::Stopped();
        throw FileError(fmt::format("neither gnuplot nor matplotlib could draw: {}",
                                    nb::str(error.value()).c_str()));
      }
    }
  };
}

}  // namespace ising_holes::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace ising_holes;
  // A notebook keeps results alive until its process ends, which is no leak.
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(python::translate_exception);
  python::bind_control(module);
  python::bind_chain(module);
  python::bind_exact(module);
  python::bind_study(module);
  module.def("end_idle_threads", api::end_idle_threads);
  module.def("thread_limit", omp_get_max_threads);
  module.def("set_thread_limit", omp_set_num_threads);
  module.def("run_program", python::run_program);
  module.def("version", [] { return python::to_python(api::version()); });
}
