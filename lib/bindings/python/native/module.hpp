#pragma once
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <copocert/copocert.hpp>

#include "convert.hpp"

/// The extension module copocert._native. Its signatures are in _native.pyi.
namespace copocert::python {

using Path = std::filesystem::path;

void bind_inputs(nb::module_& module);
void bind_calls(nb::module_& module);
void bind_results(nb::module_& module);

}  // namespace copocert::python
