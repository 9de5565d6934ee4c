// What a search cannot do: each of these would let a fault in it reach an enclosure.
#include "method/chain/proof/chain_proof.hpp"
#include "method/direct/proof/direct_proof.hpp"
#include "method/orbit/proof/orbit_proof.hpp"
#include "method/problem.hpp"
#include "method/tower/proof/tower_proof.hpp"
#include "support/checked.hpp"

using namespace rotcert;
using namespace rotcert::core;
using namespace rotcert::test;

#define REFUSED(call) BOOST_CHECK_THROW(static_cast<void>(call), std::logic_error)

BOOST_AUTO_TEST_SUITE(wall_test)

BOOST_AUTO_TEST_CASE(only_proofs_make_enclosures_and_counts) {
  BOOST_TEST(!std::is_default_constructible_v<ProvedEnclosure>);
  BOOST_TEST((!std::is_constructible_v<ProvedEnclosure, const Model&, Method, Value, Sources,
                                       std::shared_ptr<const Witness>>));
  BOOST_TEST((!std::is_assignable_v<decltype(std::declval<ProvedEnclosure&>().rho()), Value>));
  BOOST_TEST((!std::is_constructible_v<CountedCell, Real, Count>));
  BOOST_TEST((!std::is_assignable_v<decltype(std::declval<TowerProof&>()[SegmentIndex{}]), Segment>));
  BOOST_TEST((!std::is_assignable_v<decltype(std::declval<ChainProof&>().maps()), RoundedMaps>));
}

BOOST_AUTO_TEST_CASE(a_move_leaves_nothing_false_behind) {
  BOOST_TEST(!(std::movable<ChainProof> || std::movable<DirectProof> || std::movable<OrbitProof> ||
               std::movable<TowerProof>));
  Job job({});
  const Model model = build_model(example("arnold"));
  const Model other = build_model(example("arnold").with("b", "7"));
  std::array both{DirectProof::of(other)->from_cells({}, 10, job),
                  DirectProof::of(model)->from_cells({}, 10, job)};
  std::ranges::move(std::span(both).last(1), both.begin());
  BOOST_TEST((both[1].is_about(model) && both[1].rho().range.upper.value < 1));
}

BOOST_AUTO_TEST_CASE(an_enclosure_of_one_model_is_not_taken_for_another) {
  Job job({});
  const Problem problem(build_model(example("arnold")), {}, 1, 1, job);
  const Model other = build_model(example("arnold").with("b", "0.9"));
  const auto proved_of = [&](const Model& model) { return DirectProof::of(model)->from_cells({}, 100, job); };
  BOOST_TEST((width_of(problem.value_of(proved_of(problem.model)).range) == ratio(1, 100)));
  REFUSED(problem.value_of(proved_of(other)));

  std::optional<Model> place = other;
  const ProvedEnclosure earlier = proved_of(*place);
  place.emplace(problem.model);
  BOOST_TEST(!earlier.is_about(*place));
}

// Under a rigid rotation of the circle, rho is the mean of beta.
struct RigidTowers {
  RigidTowers() { induction.grow(300, job); }

  TowerProof& counted() {
    last.emplace(model, induction).count_new_segments(branches, job);
    return *last;
  }

  Job job{{}};
  Model model = build_model(system_of(golden_rotation, arnold("0", "w^2")));
  Induction induction{*exchange_of(model), 0};
  Branches branches{model, 50, job};
  std::optional<TowerProof> last;
};

BOOST_FIXTURE_TEST_CASE(towers_refuse_parts_of_another_model, RigidTowers) {
  const Model other = build_model(system_of("kind = 'rotation'\nangle = 'sqrt(2)'", arnold("0", "w")));
  REFUSED(TowerProof(other, induction));
  REFUSED(TowerProof(model, induction).count_new_segments(Branches(other, 50, job), job));
  REFUSED(counted().split_cells(Branches(other, 50, job), {}, {}, job));
  REFUSED(Branches(build_model(example("two-frequencies")), 50, job));
}

BOOST_FIXTURE_TEST_CASE(towers_refuse_what_does_not_cover_them_once, RigidTowers) {
  REFUSED(TowerProof(model, induction).add_up(64));
  REFUSED(counted().repeat({}, 2));
  REFUSED(counted().count_by_form({}));
  REFUSED(counted().split_into_segments({}, {{5}, {5}}));
  REFUSED(counted().split_into_segments({}, {{1000}}));
  TowerProof& proof = counted();
  const Tower tower = proof[TowerIndex{}].tower;
  proof.split_into_strips({}, std::array{tower.to + (tower.to - tower.from) / 8});
  proof.count_new_segments(branches, job);
  const auto add_up = [&] { return std::move(proof).add_up(64); };
  REFUSED(add_up());
  REFUSED(Marks({bracket_at(Position<double>{std::int64_t{1} << 62U, 0})}));
}

BOOST_FIXTURE_TEST_CASE(any_splits_and_marks_give_a_true_enclosure, RigidTowers) {
  std::mt19937_64 random(13);
  const auto share = [&] { return 0.1 + 0.8 * static_cast<double>(random() % 1000) / 1000; };
  const auto mark = [&] { return Position<double>{static_cast<std::int64_t>(random() % 7) - 3, share()}; };
  const auto marks = [&] { return Marks(std::vector{Bracket<double>{{mark()}, {mark()}}}); };
  for (int trial = 0; trial < 20; ++trial) {
    TowerProof proof(model, induction, std::array{marks()});
    for (const TowerIndex at : proof.towers())
      proof.split_into_strips(
          at, std::array{Real(dyadic_between(proof[at].tower.from, proof[at].tower.to, share()))});
    for (const StripIndex at : proof.strips())
      proof.split_into_segments(at, {{1 + random() % (proof[at.tower].tower.height() - 1), marks()}});
    proof.count_new_segments(branches, job);
    for (const SegmentIndex at : proof.segments()) {
      const CellSplit split{0, {dyadic_between(proof[at.strip].from, proof[at.strip].to, share())}};
      proof.split_cells(branches, at, {&split, 1}, job);
    }
    const Range rho = std::move(proof).add_up(64).rho().range;
    BOOST_TEST(
        (rho.lower.value <= ratio(1, 3) && ratio(1, 3) <= rho.upper.value && width_of(rho) < ratio(1, 10)));
  }
}

BOOST_AUTO_TEST_CASE(a_linear_enclosure_serves_only_its_own_floors) {
  Job job({});
  const Model model = build_model(system_of(golden_rotation, arnold("0.9", "sin(2*pi*w)/50")));
  Induction induction(*exchange_of(model), 0);
  induction.grow(1000, job);
  const Branches branches(model, 80, job);
  TowerProof proof(model, induction);
  const Tower tower = proof[TowerIndex{}].tower;
  const Cell cell(tower.from, tower.from + power_of_two(-60));
  proof.split_into_strips({}, {&cell.to(), 1});
  proof.count_new_segments(branches, job);
  const auto split_with = [&](const MarkedFloors& floors) {
    const LinearEnclosure linear = LinearEnclosure::of(branches, floors, cell, job).value();
    const CellSplit split{0, {}, &linear};
    proof.split_cells(branches, {}, {&split, 1}, job);
  };
  const MarkedFloors own = proof.floors_of({});
  const Marks other_marks({bracket_at(Position<double>{1, 0})});
  BOOST_CHECK_NO_THROW(split_with(own));
  REFUSED(split_with({own.word, 1, own.top, own.from, own.to}));
  REFUSED(split_with({own.word, 0, own.top, &other_marks, own.to}));
}

BOOST_AUTO_TEST_CASE(chains_refuse_cells_scales_and_marks_that_do_not_fit) {
  Job job({});
  const Model tripling = build_model(system_of("kind = 'expanding'\nfactor = 3", arnold("0", "w")));
  for (const std::size_t cells : {0, 1, 4, 6, 18}) REFUSED(ChainProof(tripling, cells, 8, job));
  BOOST_TEST(ChainProof(tripling, 27, 8, job).noise().edges.size() == 9U);

  const Model locked = build_model(system_of("kind = 'iid'\nvalues = [-0.01, 0.01]", arnold("-0.9", "w")));
  const ChainProof proof(locked, 1, 64, job);
  const std::vector<std::int64_t> zeros(64);
  REFUSED(proof.from_values({-1, {{zeros}, {zeros}}}, job));
  REFUSED(proof.from_values({62, {{zeros}, {zeros}}}, job));
  BOOST_TEST((proof.from_common_marks({{{{56}}, {{8}}}, {0, 0}}).value().rho().exact == Real(0)));
  BOOST_TEST(!proof.from_common_marks({{{{56}}, {{8}}}, {0, 1}}));
  BOOST_TEST(!proof.from_common_marks({{{{8}}, {{56}}}, {0, 0}}));
  // Times 64 marks, this count is 0 in 64 bits.
  BOOST_TEST(!proof.from_common_marks({{{{56}}, {{8}}}, {0, std::int64_t{1} << 58U}}));
}

BOOST_AUTO_TEST_CASE(an_orbit_keeps_only_the_returns_that_it_proves) {
  Job job({});
  const Model model = build_model(System::from_map("x + 1/3"));
  const auto owner = OrbitProof::of(model);
  OrbitProof& proof = *owner;
  proof.extend_long_orbit(2, job);
  const Range before = proof.fractions();
  BOOST_TEST((proof.try_starts(std::array{Rational(0)}, ratio(2, 5), Round::down, 53, job).front() < 0));
  BOOST_TEST(!proof.try_periodic_point(0, 2, job));
  BOOST_TEST((proof.fractions() == before));
  REFUSED(proof.extend_long_orbit(0, job));
  REFUSED(proof.try_periodic_point(0, 0, job));
  BOOST_TEST(proof.try_periodic_point(0, 3, job));
  BOOST_TEST((proof.enclosure().rho().exact == Real(ratio(1, 3))));
}

BOOST_AUTO_TEST_SUITE_END()

#undef REFUSED
