#include <fmt/core.h>

#include "arithmetic/decimal.hpp"
#include "method/kept_proof.hpp"
#include "rotcert/plateau.hpp"
#include "study/family/family.hpp"
#include "study/plateau/edge.hpp"
#include "system/parameters.hpp"

namespace rotcert::core {
namespace {

constexpr long default_digits = 6;
constexpr double centre_allowance = 3e9;

void push_both(std::array<PlateauEdge, 2>& edges, const PlateauOptions& options, PlateauSearch& result,
               Job& job) {
  try {
    for (const double allowance : allowances_for(options.width.has_value(), job)) {
      for (PlateauEdge& edge : edges) edge.push(allowance);
      if (std::ranges::all_of(edges, &PlateauEdge::is_done)) return;
    }
    if (options.width && !std::ranges::all_of(edges, &PlateauEdge::is_as_asked))
      result.stop = Stop::out_of_reach;
  } catch (const Stopped& stopped) {
    result.stop = stopped.reason;
  }
  if (result.stop != Stop::done) result.notes.push_back(note_on_stop(result.stop));
}

void describe(const System& system, const Model& model, const Prober::Probe& centre,
              const std::array<PlateauEdge, 2>& edges, PlateauSearch& result) {
  const auto& [left, right] = edges;
  auto witness = std::make_shared<PlateauWitness>();
  witness->parameter = result.parameter;
  witness->spans.assign(left.spans().rbegin(), left.spans().rend());
  witness->spans.insert(witness->spans.end(), right.spans().begin(), right.spans().end());
  Plateau& plateau = result.plateau.emplace();
  plateau.exact = to_formula(*centre.rho.exact, model.names);
  plateau.enclosure = centre.enclosure;
  if (has_ids(model, result.lift, result.accelerate))
    plateau.exact_ids = to_formula(1 - *centre.rho.exact, model.names);
  plateau.from = to_exact_text(left.end());
  plateau.to = to_exact_text(right.end());
  for (const PlateauEdge& edge : edges) {
    const std::string_view side = &edge == &left ? "lower" : "upper";
    if (edge.beyond()) {
      (&edge == &left ? plateau.differs_below : plateau.differs_above) = to_exact_text(edge.beyond()->at);
      witness->beyond.push_back(*edge.beyond());
    }
    if (edge.is_enclosed()) continue;
    if (edge.is_blocked()) {
      result.notes.push_back(fmt::format(
          "Past the {} end the hypotheses are not proved, or the lift or a coefficient jumps.", side));
    } else {
      result.notes.push_back(
          edge.is_endless() ? fmt::format("The plateau may go on for ever past its {} end.", side)
                            : fmt::format("Near the {} edge the rotation number could not be decided.", side));
    }
  }
  result.proof =
      std::make_shared<const Proof>(Proof{system, std::shared_ptr<const PlateauWitness>(std::move(witness))});
}

PlateauSearch search(const System& typed, const PlateauOptions& options, Job& job) {
  const Rational width = options.width ? read_width(*options.width) : power_of(10, -default_digits);
  const Real at = at_place({"", 0, "at"}, [&] { return read_varied(options.at, description_of(typed)); });
  const System system = varying(typed.with(options.parameter, to_exact_text(at)), options.parameter);
  const Model model = prove_model(system, job);
  PlateauSearch result{{},
                       options.parameter,
                       lift_in_use(model, options.lift),
                       options.accelerate,
                       {},
                       0,
                       Stop::out_of_reach,
                       job.watched([&] { return notes_on_reading(model, options.lift); }),
                       {}};
  const std::string place = fmt::format("{} = {}", options.parameter, to_exact_text(at));
  Prober prober(system, {options.parameter, options.method, options.lift, options.accelerate, width}, job);
  try {
    const Prober::Probe centre = prober.probe(
        at, 0, std::nullopt,
        job.seconds_left() ? std::max(centre_allowance, *job.seconds_left() * 1e8) : centre_allowance);
    if (centre.rho.exact) {
      const SideProof start{at, 0, centre.witness};
      std::array edges{PlateauEdge(prober, start, *centre.rho.exact, -1, width),
                       PlateauEdge(prober, start, *centre.rho.exact, 1, width)};
      result.stop = Stop::done;
      push_both(edges, options, result, job);
      if (!edges[0].spans().empty() || !edges[1].spans().empty()) {
        describe(system, model, centre, edges, result);
      } else {
        if (result.stop == Stop::done) result.stop = Stop::out_of_reach;
        result.notes.push_back(
            fmt::format("No plateau was found: at {} the rotation number is exactly {}, but it is not proved "
                        "to stay so nearby.",
                        place, to_formula(*centre.rho.exact, model.names)));
      }
    } else {
      result.notes.push_back(
          fmt::format("No plateau was found: at {} the rotation number is in [{}, {}], but has no exact value "
                      "that could be proved.",
                      place, centre.enclosure.lower.decimal(), centre.enclosure.upper.decimal()));
    }
  } catch (const Stopped& stopped) {
    result.stop = stopped.reason;
    result.notes.insert(result.notes.end(), {note_on_stop(result.stop), "No plateau was found by then."});
  }
  result.assumptions = prober.assumptions();
  result.seconds = job.seconds();
  return result;
}

}  // namespace
}  // namespace rotcert::core

namespace rotcert {

PlateauSearch find_plateau(const System& system, const PlateauOptions& options) {
  core::Job job(options.control);
  PlateauSearch result;
  job.run([&] { result = core::search(system, options, job); });
  return result;
}

}  // namespace rotcert
