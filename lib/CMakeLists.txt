include(${CMAKE_CURRENT_LIST_DIR}/cmake/dependencies.cmake)
find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(CLI11 REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     arithmetic/*.cpp formula/*.cpp system/*.cpp kernel/*.cpp method/*.cpp study/*.cpp report/*.cpp)
add_library(rotcert STATIC ${library_sources})
add_library(rotcert::rotcert ALIAS rotcert)
rotcert_compile_options(rotcert)
set_target_properties(rotcert PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(rotcert PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

rotcert_unite_by_folder(rotcert)
# Each includes itself once for each instruction set.
set_source_files_properties(kernel/ball_program.cpp kernel/grid_exchange.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(ROTCERT_PLAIN_THREADS)
  target_compile_definitions(rotcert PRIVATE ROTCERT_PLAIN_THREADS)
endif()

# What code needs that sees the library's inner headers: itself, the program and the tests.
add_library(rotcert_internals INTERFACE)
target_include_directories(rotcert_internals INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rotcert_internals INTERFACE ROTCERT_VERSION="${PROJECT_VERSION}")
target_link_libraries(rotcert_internals INTERFACE Boost::headers nlohmann_json::nlohmann_json ${ROTCERT_LIBRARIES})
target_link_libraries(rotcert PRIVATE $<BUILD_INTERFACE:rotcert_internals> ${ROTCERT_LIBRARIES})

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(rotcert_program ${program_sources})
rotcert_compile_options(rotcert_program)
set_target_properties(rotcert_program PROPERTIES OUTPUT_NAME rotcert RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(rotcert_program PRIVATE rotcert rotcert_internals CLI11::CLI11)

if(ROTCERT_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(ROTCERT_WITH_MPI AND MPI_FOUND)
  target_sources(rotcert_program PRIVATE cli/ranks/mpi.cpp)
  target_link_libraries(rotcert_program PRIVATE MPI::MPI_CXX)
  set(ROTCERT_MPIEXEC ${MPIEXEC_EXECUTABLE} PARENT_SCOPE)
else()
  target_sources(rotcert_program PRIVATE cli/ranks/single.cpp)
endif()
rotcert_unite(rotcert_program)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rotcert)
write_basic_package_version_file(rotcertConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS rotcert EXPORT rotcertTargets)
install(TARGETS rotcert_program)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/rotcert TYPE INCLUDE)
install(EXPORT rotcertTargets NAMESPACE rotcert:: DESTINATION ${package_dir})
install(FILES cmake/rotcertConfig.cmake cmake/dependencies.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/rotcertConfigVersion.cmake DESTINATION ${package_dir})
