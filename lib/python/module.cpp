#include "python/bindings.hpp"
#include "python/call.hpp"

namespace rotcert::python {
namespace {

// A message may quote part of a character, or a file's name in another encoding.
py::object error_of(std::string_view kind, const std::exception& error) {
  const py::object message = py::bytes(error.what()).attr("decode")("utf-8", "replace");
  return py::module_::import("rotcert._errors").attr(py::str(kind))(message);
}

void raise(const py::object& error) { PyErr_SetObject(error.get_type().ptr(), error.ptr()); }

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes this signature.
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const HypothesisError& failed) {
    const py::object error = error_of("HypothesisError", failed);
    error.attr("hypothesis") = failed.hypothesis();
    error.attr("refuted") = failed.status() == HypothesisError::Status::refuted;
    raise(error);
  } catch (const StoppedError& stopped) {
    raise(error_of("StoppedError", stopped));
  } catch (const InputError& bad) {
    raise(error_of("InputError", bad));
  } catch (const std::logic_error& fault) {
    // pybind11 would pass some of these off as the caller's ValueError.
    PyErr_SetString(PyExc_RuntimeError, (std::string("an internal check failed: ") + fault.what()).c_str());
  }
}

void bind_choices(py::module_& module) {
  py::enum_<Method>(module, "Method")
      .value("auto", Method::automatic)
      .value("direct", Method::direct)
      .value("tower", Method::tower)
      .value("chain", Method::chain)
      .value("orbit", Method::orbit)
      .value("conjugacy", Method::conjugacy)
      .value("corrector", Method::corrector);
  py::enum_<Algorithm>(module, "Algorithm")
      .value("classical", Algorithm::classical)
      .value("binary", Algorithm::binary)
      .value("visit", Algorithm::visit);
  py::enum_<Format>(module, "Format")
      .value("text", Format::text)
      .value("json", Format::json)
      .value("latex", Format::latex);
  py::enum_<Stop>(module, "Stop")
      .value("done", Stop::done)
      .value("time_limit", Stop::time_limit)
      .value("interrupted", Stop::interrupted)
      .value("out_of_reach", Stop::out_of_reach);
  py::enum_<Taken>(module, "Taken")
      .value("undecided", Taken::undecided)
      .value("yes", Taken::yes)
      .value("never", Taken::never);
  py::enum_<Trend>(module, "Trend")
      .value("unknown", Trend::unknown)
      .value("rising", Trend::rising)
      .value("falling", Trend::falling);
}

void bind_inputs(py::module_& module) {
  using Text = const std::string&;
  py::class_<System>(module, "System")
      .def_static("from_file", &System::from_file, Unlocked())
      .def_static("from_toml", &System::from_toml, Unlocked())
      .def_static("from_map", [](Text formula, Text period) { return System::from_map(formula, period); })
      .def("with_parameter",
           [](const System& system, Text name, Text value) { return system.with(name, value); })
      .def("with_variable", &System::with_variable)
      .def("assuming", &System::assuming)
      .def_property_readonly("name", &System::name);
  py::class_<Lift>(module, "Lift")
      .def_static("given", &Lift::given)
      .def_static("standard", &Lift::standard)
      .def_static("continuous", &Lift::continuous)
      .def_static("anchored", [](Text q, Text alpha) { return Lift::anchored(q, alpha); });
  py::class_<Call>(module, "Call")
      .def(py::init<Method, Lift, std::uint64_t, unsigned, std::optional<double>, std::optional<double>>())
      .def("interrupt", &Call::interrupt)
      .def("activity", &Call::activity);
  module.def("approximate", [](Text formula) { return Number(formula).approximate(); });
  py::class_<Axis>(module, "Axis").def(py::init<std::string, std::string, std::string, std::uint64_t>());
}

}  // namespace
}  // namespace rotcert::python

PYBIND11_MODULE(_native, module) {
  using namespace rotcert::python;
  module.attr("version") = ROTCERT_VERSION;
  py::register_local_exception_translator(translate);
  bind_choices(module);
  bind_inputs(module);
  bind_results(module);
  bind_commands(module);
}
