cmake_minimum_required(VERSION 3.25)
project(rotcert_check LANGUAGES CXX DESCRIPTION "The independent checker of rotcert's certificates")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
include(GNUInstallDirs)

# Arb is a library of its own beside FLINT 2, and part of FLINT from version 3.
find_library(ROTCERT_FLINT_LIBRARY flint)
find_library(ROTCERT_GMP_LIBRARY gmp)
find_path(ROTCERT_FLINT_INCLUDE_DIR flint/flint.h)
set(arb_includes ${ROTCERT_FLINT_INCLUDE_DIR})
set(arb_libraries ${ROTCERT_FLINT_LIBRARY} ${ROTCERT_GMP_LIBRARY})
if(NOT EXISTS "${ROTCERT_FLINT_INCLUDE_DIR}/flint/arb.h")
  find_library(ROTCERT_ARB_LIBRARY NAMES flint-arb arb)
  find_path(ROTCERT_ARB_INCLUDE_DIR arb.h)
  list(APPEND arb_includes ${ROTCERT_ARB_INCLUDE_DIR} ${ROTCERT_FLINT_INCLUDE_DIR}/flint)
  list(PREPEND arb_libraries ${ROTCERT_ARB_LIBRARY})
endif()
if("${arb_includes};${arb_libraries}" MATCHES "-NOTFOUND")
  if(PROJECT_IS_TOP_LEVEL)
    message(FATAL_ERROR "rotcert-check needs FLINT 3, or FLINT 2 with Arb (Debian: libflint-arb-dev)")
  endif()
  message(STATUS "rotcert-check is not built: it needs FLINT 3, or FLINT 2 with Arb (Debian: libflint-arb-dev)")
  return()
endif()
add_library(rotcert_arb INTERFACE IMPORTED GLOBAL)
target_include_directories(rotcert_arb INTERFACE ${arb_includes})
target_link_libraries(rotcert_arb INTERFACE ${arb_libraries})

find_package(nlohmann_json 3.10 REQUIRED)
find_package(Threads REQUIRED)
find_library(ROTCERT_NETTLE_LIBRARY nettle REQUIRED)
find_path(ROTCERT_NETTLE_INCLUDE_DIR nettle/sha2.h REQUIRED)

set(smooth_sources
  closed_form.cpp conjugacy.cpp continuation.cpp cyclic.cpp embedding.cpp frames.cpp graphs.cpp grid.cpp
  integral.cpp interpolation.cpp mean.cpp parts.cpp pieces.cpp quadrature.cpp reduction.cpp series.cpp strip.cpp
  winding.cpp)
set(noisy_sources
  broken_line.cpp cell_mean.cpp centred_gain.cpp circle_gain.cpp disorder.cpp draws.cpp fourier.cpp line.cpp
  mode_table.cpp modes.cpp noise_cells.cpp noise_rule.cpp range.cpp sharp_gain.cpp sweep.cpp tape.cpp)
set(edge_sources
  continuity.cpp envelopes.cpp family.cpp induction.cpp level.cpp matrix_lift.cpp orbit.cpp passage.cpp period.cpp
  plan.cpp plateau.cpp power_series.cpp rises.cpp sine_envelopes.cpp taylor_model.cpp words.cpp)
set(sequence_sources frequencies.cpp rules.cpp sheared_cell.cpp skew.cpp substitution.cpp)
set(formula_sources atan2.cpp fibre.cpp meaning.cpp parser.cpp spellings.cpp whole_turns.cpp)
set(general_sources
  additive.cpp atom.cpp base.cpp box.cpp branching.cpp bulk.cpp calculus.cpp chain.cpp check.cpp circle_map.cpp
  claim.cpp column.cpp counting.cpp decorated.cpp direct.cpp estimator.cpp evaluator.cpp expr.cpp
  field.cpp forecast.cpp functions.cpp goal.cpp guess.cpp interval.cpp jumps.cpp law.cpp lift.cpp
  lift_bounds.cpp marks.cpp matrix.cpp moments.cpp moving_interval.cpp noise.cpp orders.cpp outlook.cpp
  printable.cpp prover.cpp restriction.cpp settle.cpp system.cpp theorem.cpp tower.cpp work.cpp zeros.cpp)
add_library(rotcert_checker STATIC ${general_sources} ${smooth_sources} ${noisy_sources} ${edge_sources}
            ${sequence_sources} ${formula_sources})
# Most of the time to compile a source goes on the same headers, so each list is compiled as one, and no two may
# have the same private name. Only field.cpp needs the JSON parser, and it is compiled beside the rest. So is
# interval.cpp, the inner loop, as g++ inlines less in a large unit.
if(NOT DEFINED ROTCERT_UNITY_BUILD OR ROTCERT_UNITY_BUILD)
  set_target_properties(rotcert_checker PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${general_sources} PROPERTIES UNITY_GROUP general)
  set_source_files_properties(${smooth_sources} PROPERTIES UNITY_GROUP smooth)
  set_source_files_properties(${noisy_sources} PROPERTIES UNITY_GROUP noisy)
  set_source_files_properties(${edge_sources} PROPERTIES UNITY_GROUP edge)
  set_source_files_properties(${sequence_sources} PROPERTIES UNITY_GROUP sequence)
  set_source_files_properties(${formula_sources} PROPERTIES UNITY_GROUP formula)
  set_source_files_properties(field.cpp interval.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
# Users write #include "checker/check.hpp".
target_include_directories(rotcert_checker INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(rotcert_checker PUBLIC rotcert_arb nlohmann_json::nlohmann_json Threads::Threads)
target_compile_features(rotcert_checker PUBLIC cxx_std_20)

add_executable(rotcert-check main.cpp)
target_include_directories(rotcert-check SYSTEM PRIVATE ${ROTCERT_NETTLE_INCLUDE_DIR})
target_link_libraries(rotcert-check PRIVATE rotcert_checker ${ROTCERT_NETTLE_LIBRARY})
set_target_properties(rotcert-check PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
install(TARGETS rotcert-check)

if(COMMAND rotcert_compile_options)
  rotcert_compile_options(rotcert_checker)
  rotcert_compile_options(rotcert-check)
endif()
