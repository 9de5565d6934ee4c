cmake_minimum_required(VERSION 3.25)
project(rotcert VERSION 1.1.0 LANGUAGES CXX
        DESCRIPTION "Proved enclosures of rotation numbers of randomly forced circle maps")

option(ROTCERT_BUILD_TESTS "Build the tests and the examples (needs Arb and Boost.Test)" OFF)
option(ROTCERT_BUILD_BENCHMARKS "Build the benchmarks (needs Arb and Google Benchmark)" OFF)
option(ROTCERT_BUILD_FUZZERS "Build the libFuzzer targets (needs clang; see the fuzz preset)" OFF)
option(ROTCERT_PLAIN_THREADS "Run loops on two plain threads, for the thread sanitizer" OFF)
option(ROTCERT_WITH_CHECKER "Build rotcert-check, if Arb is found" ON)
option(ROTCERT_WITH_MPI "Let sweeps run under mpirun, if MPI is found" ON)
option(ROTCERT_WITH_PYTHON "Build the Python package (needs pybind11)" OFF)
option(ROTCERT_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)
option(ROTCERT_UNITY_BUILD "Compile many sources as one, which is several times quicker" ON)
set(ROTCERT_ITF1788_DIR "" CACHE PATH "A folder of ITF1788 test vectors; without it that test is skipped")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
include(GNUInstallDirs)

# The last word on floating point for all of our sources, whatever flags an enclosing project sets.
function(rotcert_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # An enclosing project that names no build type would leave the kernel unoptimised.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
  # g++ 12 raises -Wrestrict falsely inside std::string, and clang warns when we override -ffast-math.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                         "$<$<CXX_COMPILER_ID:Clang>:-Wno-unknown-warning-option;-Wno-overriding-t-option>"
                         $<$<BOOL:${ROTCERT_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Most of the time to compile one source goes on Boost's headers and templates, so sources are compiled together.
function(rotcert_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ROTCERT_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# For code that no long computation runs through. It compiles in two thirds of the time.
function(rotcert_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endfunction()

add_subdirectory(lib)
if(ROTCERT_WITH_CHECKER)
  add_subdirectory(proofs/checker)
endif()

if(ROTCERT_BUILD_TESTS OR ROTCERT_BUILD_BENCHMARKS OR ROTCERT_BUILD_FUZZERS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()
if(ROTCERT_WITH_PYTHON)
  add_subdirectory(lib/python)
endif()

if(PROJECT_IS_TOP_LEVEL)
  install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The rotcert maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gnuplot-nox)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfftw3-dev, libfmt-dev, libhwy-dev, libmpfr-dev, libtbb-dev, libtomlplusplus-dev, nettle-dev, pkg-config")
  include(CPack)
endif()
