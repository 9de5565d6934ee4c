#include "python/bindings.hpp"
#include "python/call.hpp"

namespace rotcert::python {
namespace {

using Typed = const std::string&;
using MaybeTyped = const std::optional<std::string>&;
using Texts = std::vector<std::string>;
using MaybeCount = std::optional<std::uint64_t>;
using MaybeEnds = const std::optional<std::pair<std::string, std::string>>&;
using MaybePath = const std::optional<std::filesystem::path>&;

std::optional<Between> between_of(MaybeEnds ends) {
  return ends ? std::optional(Between{ends->first, ends->second}) : std::nullopt;
}

Orbit along(Orbit orbit, const Call& call) {
  orbit.lift = call.lift;
  orbit.accelerate = call.accelerate;
  return orbit;
}

CrosscheckOptions checking(const Call& call, MaybeTyped tolerance) {
  return {tolerance, call.method, call.lift, call.accelerate, call.control};
}

// The parameters' names and values, the value to check, and its tolerance.
using Claim =
    std::tuple<std::vector<std::pair<std::string, std::string>>, std::string, std::optional<std::string>>;

// As `crosscheck_table`, with no file whose text could be misread. Lines count the claims from 1.
CheckedTable crosscheck_claims(const System& system, Call& call, const std::vector<Claim>& claims) {
  CheckedTable table;
  call.control.on_progress = {};
  for (const auto& [settings, value, tolerance] : claims) {
    call.say(std::to_string(table.rows.size()) + " of " + std::to_string(claims.size()) + " values");
    CheckedRow& row = table.rows.emplace_back(CheckedRow{table.rows.size() + 1, {}, {}, {}});
    System member = system;
    for (const auto& [name, number] : settings) {
      row.settings.push_back(std::string(name).append("=").append(number));
      member = member.with(name, number);
    }
    if (call.control.interrupted()) continue;
    try {
      row.result = crosscheck(member, value, checking(call, tolerance));
      row.result->certified.proof.reset();
      if (table.notes.empty() && row.result->certified.stop == Stop::done)
        table.notes = row.result->certified.notes;
    } catch (const StoppedError&) {
      continue;
    } catch (const InputError& error) {
      row.error = error.what();
    }
  }
  return table;
}

void bind_enclosures(py::module_& module) {
  module.def(
      "certify",
      [](const System& system, const Call& call, MaybeTyped width, MaybeCount steps, MaybeCount cells) {
        return certify(system, {width, call.method, steps, cells, call.lift, call.accelerate, call.control});
      },
      Unlocked());
  module.def(
      "interval",
      [](const System& system, const Call& call, MaybeTyped width) {
        return rotation_interval(system, {width, call.method, call.lift, call.accelerate, call.control});
      },
      Unlocked());
  module.def(
      "crosscheck",
      [](const System& system, const Call& call, Typed value, MaybeTyped tolerance) {
        return crosscheck(system, value, checking(call, tolerance));
      },
      Unlocked());
  module.def(
      "crosscheck_table",
      [](const System& system, const Call& call, const std::filesystem::path& table, MaybeTyped tolerance,
         const Texts& ignored) { return crosscheck_table(system, table, checking(call, tolerance), ignored); },
      Unlocked());
  module.def("crosscheck_claims", crosscheck_claims, Unlocked());
}

void bind_orbits(py::module_& module) {
  py::class_<Orbit>(module, "Orbit")
      .def(py::init(
          [](std::uint64_t steps, const Texts& w0, Typed x0, Typed z, MaybeCount seed, const Texts& symbols) {
            return Orbit{steps, {w0.begin(), w0.end()}, x0, z, seed, {symbols.begin(), symbols.end()}};
          }));
  module.def(
      "count",
      [](const System& system, const Call& call, const Orbit& orbit, MaybeTyped width, bool keep_code) {
        return count(system, {along(orbit, call), width, keep_code, call.control});
      },
      Unlocked());
  module.def(
      "estimate",
      [](const System& system, const Call& call, const Orbit& orbit, Algorithm algorithm, MaybeCount samples,
         std::optional<unsigned> bits) {
        return estimate(system, {algorithm, along(orbit, call), samples, bits, call.control});
      },
      Unlocked());
  module.def(
      "compare_codes",
      [](const System& system, const Call& call, const Orbit& orbit, Algorithm algorithm) {
        return compare_codes(system, algorithm, along(orbit, call), call.control);
      },
      Unlocked());
}

void bind_parameters(py::module_& module) {
  module.def(
      "sweep",
      [](const System& system, const Call& call, const std::vector<Axis>& axes, Typed width, MaybePath output,
         bool retry, bool interval) {
        return sweep(system, {axes, width, call.method, call.lift, call.accelerate, output, retry, call.control,
                              interval});
      },
      Unlocked());
  module.def(
      "plateau",
      [](const System& system, const Call& call, Typed parameter, Typed at, MaybeTyped width) {
        return find_plateau(system,
                            {parameter, at, width, call.method, call.lift, call.accelerate, call.control});
      },
      Unlocked());
  module.def(
      "solve",
      [](const System& system, const Call& call, Typed parameter, Typed value, bool is_ids, MaybeEnds between,
         MaybeTyped width) {
        return solve(system, {parameter, value, is_ids, between_of(between), width, call.method, call.lift,
                              call.accelerate, call.control});
      },
      Unlocked());
  module.def(
      "solve_along",
      [](const System& system, const Call& call, Typed parameter, const Texts& values, bool is_ids,
         const std::optional<Axis>& second, MaybeEnds between, MaybeTyped width, MaybePath output, bool retry) {
        TonguesOptions options{.parameter = parameter,
                               .values = {values.begin(), values.end()},
                               .is_ids = is_ids,
                               .along = second,
                               .between = between_of(between),
                               .method = call.method,
                               .lift = call.lift,
                               .accelerate = call.accelerate,
                               .output = output,
                               .retry = retry,
                               .control = call.control};
        if (width) options.width = *width;
        return solve_along(system, options);
      },
      Unlocked());
}

}  // namespace

void bind_commands(py::module_& module) {
  bind_enclosures(module);
  bind_orbits(module);
  bind_parameters(module);
}

}  // namespace rotcert::python
