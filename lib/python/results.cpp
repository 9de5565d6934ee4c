#include "python/bindings.hpp"

namespace rotcert::python {
namespace {

template <class Result>
concept Reported = requires(const Result& result) {
  report(result, Format::text);
};

// The package reads most fields from the JSON report, whose names are stable.
template <Reported Result>
py::class_<Result> bind_result(py::module_& module, const std::string& name) {
  py::class_<Result> bound(module, name.c_str());
  bound.def(
      "report", [](const Result& result, Format format) { return report(result, format); }, Unlocked());
  return bound;
}

template <Reported Result>
void bind_theorem(py::module_& module, const std::string& name) {
  bind_result<Result>(module, name)
      .def(
          "cite",
          [](const Result& result, Format format, const std::string& digest) {
            return report(result, format, digest);
          },
          Unlocked())
      .def(
          "write_certificate",
          [](const Result& result, const std::filesystem::path& file) {
            return write_certificate(result, file);
          },
          Unlocked());
}

template <Reported Result>
py::class_<Result> bind_sheet(py::module_& module, const std::string& name) {
  return bind_result<Result>(module, name)
      .def_readonly("rows", &Result::rows)
      .def(
          "plot", [](const Result& result, const std::filesystem::path& file) { plot(result, file); },
          Unlocked());
}

void bind_rows(py::module_& module) {
  py::class_<Enclosure>(module, "Enclosure")
      .def(py::init([](const std::string& lower, const std::string& upper) {
        return Enclosure{LowerBound(lower), UpperBound(upper)};
      }))
      .def_property_readonly("lower", [](const Enclosure& enclosure) { return enclosure.lower.decimal(); })
      .def_property_readonly("upper", [](const Enclosure& enclosure) { return enclosure.upper.decimal(); })
      .def(
          "contains",
          [](const Enclosure& enclosure, const std::string& value) { return enclosure.contains(value); },
          Unlocked());
  py::class_<IntervalEnd>(module, "IntervalEnd")
      .def_readonly("enclosure", &IntervalEnd::enclosure)
      .def_readonly("exact", &IntervalEnd::exact);
  py::class_<SweepRow>(module, "SweepRow")
      .def_readonly("values", &SweepRow::values)
      .def_readonly("enclosure", &SweepRow::enclosure)
      .def_readonly("exact", &SweepRow::exact)
      .def_readonly("stop", &SweepRow::stop)
      .def_readonly("error", &SweepRow::error)
      .def_readonly("trends", &SweepRow::trends)
      .def_readonly("least", &SweepRow::least)
      .def_readonly("greatest", &SweepRow::greatest);
  py::class_<LevelSet>(module, "LevelSet")
      .def_readonly("taken", &LevelSet::taken)
      .def_readonly("left", &LevelSet::left)
      .def_readonly("right", &LevelSet::right)
      .def_readonly("locked", &LevelSet::locked)
      .def_readonly("connected", &LevelSet::connected)
      .def_readonly("start", &LevelSet::from)
      .def_readonly("end", &LevelSet::to);
  py::class_<TongueRow>(module, "TongueRow")
      .def_readonly("value", &TongueRow::value)
      .def_readonly("along", &TongueRow::along)
      .def_readonly("set", &TongueRow::set)
      .def_readonly("stop", &TongueRow::stop)
      .def_readonly("error", &TongueRow::error);
}

}  // namespace

void bind_results(py::module_& module) {
  bind_rows(module);
  bind_theorem<Certified>(module, "Certified");
  bind_theorem<RotationInterval>(module, "RotationInterval");
  bind_theorem<PlateauSearch>(module, "PlateauSearch");
  bind_theorem<Solved>(module, "Solved");
  bind_result<Counted>(module, "Counted").def_readonly("code", &Counted::code);
  bind_result<Estimate>(module, "Estimate");
  bind_result<Crosschecked>(module, "Crosschecked");
  bind_result<CheckedTable>(module, "CheckedTable");
  bind_result<CodeComparison>(module, "CodeComparison");
  bind_sheet<Swept>(module, "Swept").def_readonly("has_ids", &Swept::has_ids);
  bind_sheet<Tongues>(module, "Tongues");
}

}  // namespace rotcert::python
