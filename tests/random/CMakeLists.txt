if(NOT TARGET rotcert_checker)
  return()
endif()
find_package(Boost REQUIRED COMPONENTS unit_test_framework)

add_executable(random_tests cases.cpp generator.cpp internals.cpp oracle.cpp systems.cpp
               false_claim_test.cpp formula_test.cpp known_value_test.cpp map_test.cpp)
rotcert_compile_options(random_tests)
# The time goes into the library and the checker.
target_compile_options(random_tests PRIVATE -O0)
target_compile_definitions(random_tests PRIVATE BOOST_TEST_DYN_LINK)
target_link_libraries(random_tests PRIVATE rotcert_test_support rotcert_checker Boost::unit_test_framework)

foreach(suite simplifier enclosures derivatives kernels valid_maps bounded_coefficients accepted_maps counts
              false_values invalid_systems false_plateaus known_values wrapped_maps mirror_images certificates)
  add_test(NAME random.${suite} COMMAND random_tests --run_test=${suite})
endforeach()
