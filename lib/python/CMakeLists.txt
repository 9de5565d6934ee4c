find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

# The package is laid out in the build folder as it is installed, so that it can be imported from there.
set(package ${PROJECT_BINARY_DIR}/python/rotcert)
Python_add_library(rotcert_native MODULE WITH_SOABI commands.cpp module.cpp results.cpp)
rotcert_compile_options(rotcert_native)
rotcert_optimise_lightly(rotcert_native)
rotcert_unite(rotcert_native)
set_target_properties(rotcert_native PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                                                CXX_VISIBILITY_PRESET hidden)
target_include_directories(rotcert_native PRIVATE ..)
target_compile_definitions(rotcert_native PRIVATE ROTCERT_VERSION="${PROJECT_VERSION}")
target_link_libraries(rotcert_native PRIVATE rotcert::rotcert pybind11::headers)
install(TARGETS rotcert_native DESTINATION rotcert COMPONENT python EXCLUDE_FROM_ALL)

file(GLOB modules CONFIGURE_DEPENDS rotcert/*.py rotcert/*.pyi rotcert/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(module ${modules})
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()
install(FILES ${modules} DESTINATION rotcert COMPONENT python EXCLUDE_FROM_ALL)
add_custom_target(rotcert_python DEPENDS rotcert_native)

# The checker stays a program of its own, which shares no code or memory with the library.
if(TARGET rotcert-check)
  add_dependencies(rotcert_python rotcert-check)
  file(CREATE_LINK ${CMAKE_BINARY_DIR}/rotcert-check ${package}/rotcert-check SYMBOLIC)
  install(TARGETS rotcert-check DESTINATION rotcert COMPONENT python EXCLUDE_FROM_ALL)
endif()

if(ROTCERT_BUILD_TESTS)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
