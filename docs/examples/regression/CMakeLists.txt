# A project of your own that tests a solver against rhcert: installed, or fetched from a git URL.
cmake_minimum_required(VERSION 3.21)
project(my_solver LANGUAGES CXX)

if(RHCERT_URL)
  include(FetchContent)
  FetchContent_Declare(rhcert GIT_REPOSITORY "${RHCERT_URL}" GIT_TAG "${RHCERT_COMMIT}")
  FetchContent_MakeAvailable(rhcert)
else()
  find_package(rhcert 0.1 REQUIRED)
endif()
find_package(doctest REQUIRED)

add_executable(solver_test solver_test.cpp)
target_compile_definitions(solver_test PRIVATE DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN)
target_link_libraries(solver_test PRIVATE rhcert::rhcert doctest::doctest)

enable_testing()
add_test(NAME solver COMMAND solver_test)
