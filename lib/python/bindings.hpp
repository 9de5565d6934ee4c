#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "rotcert/rotcert.hpp"

/// The module `rotcert._native`. It is private to the package, and `_native.pyi` describes it.
namespace rotcert::python {

namespace py = pybind11;

using Unlocked = py::call_guard<py::gil_scoped_release>;

void bind_results(py::module_& module);
void bind_commands(py::module_& module);

}  // namespace rotcert::python
