if(NOT TARGET rotcert_checker)
  return()
endif()
find_package(Boost REQUIRED COMPONENTS unit_test_framework)

# support.cpp comes first, as it names the module before Boost.Test is included.
add_executable(checker_tests support.cpp acceptance_test.cpp alteration_test.cpp arithmetic_test.cpp bases_test.cpp
               correctors_test.cpp edge_support.cpp embeddings_test.cpp envelopes_test.cpp estimates_test.cpp
               forecasts_test.cpp hypotheses_test.cpp laws_test.cpp levels_test.cpp lifts_test.cpp means_test.cpp noisy_support.cpp
               passages_test.cpp program_test.cpp reductions_test.cpp sequences_test.cpp singularities_test.cpp
               smooth_support.cpp
               soundness_test.cpp spellings_test.cpp words_test.cpp)
rotcert_unite(checker_tests)
target_link_libraries(checker_tests PRIVATE rotcert_checker Boost::unit_test_framework)
target_compile_definitions(checker_tests PRIVATE BOOST_TEST_DYN_LINK
  PRODUCER="$<TARGET_FILE:rotcert_program>" CHECKER="$<TARGET_FILE:rotcert-check>"
  EXAMPLES="${PROJECT_SOURCE_DIR}/examples" FAULTS="${CMAKE_CURRENT_SOURCE_DIR}/faults")
add_dependencies(checker_tests rotcert_program rotcert-check)
rotcert_compile_options(checker_tests)
target_compile_options(checker_tests PRIVATE -O0)

foreach(suite acceptance alteration arithmetic bases correctors embeddings envelopes estimates forecasts hypotheses
              laws levels lifts means passages program reductions sequences singularities soundness spellings words)
  add_test(NAME checker.${suite} COMMAND checker_tests --run_test=${suite})
endforeach()
