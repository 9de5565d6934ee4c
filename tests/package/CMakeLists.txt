# A project of someone else's that uses rotcert, with the most careless floating-point options.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)
add_compile_options(-O3 -ffast-math)

if(ROTCERT_URL)
  include(FetchContent)
  FetchContent_Declare(rotcert GIT_REPOSITORY ${ROTCERT_URL} GIT_TAG ${ROTCERT_COMMIT})
  FetchContent_MakeAvailable(rotcert)
else()
  find_package(rotcert 1.0 REQUIRED)
endif()

add_executable(outside outside.cpp)
target_link_options(outside PRIVATE -ffast-math)
target_link_libraries(outside PRIVATE rotcert::rotcert)
