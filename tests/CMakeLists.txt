find_package(doctest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
rhcert_unite(test_support ${support_sources})
target_link_libraries(test_support PUBLIC rhcert_problem doctest::doctest)
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(test_support PRIVATE
  RHCERT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" RHCERT_PROGRAM="$<TARGET_FILE:rhcert>")
# The time goes into the libraries, so unoptimised tests run as fast and build faster.
target_compile_options(test_support PUBLIC -O0)

# Every folder is one doctest program. Cases in the suite "slow" run under `ctest -C slow`.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  add_executable(test_${folder} ${sources})
  rhcert_unite(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support)
  if(NOT folder MATCHES "^(ball|problem)$")
    target_link_libraries(test_${folder} PRIVATE rhcert_reports)
  endif()
  add_test(NAME ${folder} COMMAND test_${folder} --test-suite-exclude=slow)
  add_test(NAME ${folder}_slow COMMAND test_${folder} --test-suite=slow CONFIGURATIONS slow)
endforeach()

add_executable(example_hastings_mcleod ../docs/examples/hastings_mcleod.cpp)
target_link_libraries(example_hastings_mcleod PRIVATE rhcert::reference)
add_test(NAME example COMMAND example_hastings_mcleod)
set_tests_properties(example PROPERTIES
  PASS_REGULAR_EXPRESSION "u.0. = 0.3670615515480784277477921131756[0-9]* [+]/- [0-9.]+e-3[1-9]")

target_sources(test_check PRIVATE "${PROJECT_SOURCE_DIR}/docs/examples/regression/solver_test.cpp")
if(RHCERT_INSTALL)
  add_test(NAME packaging CONFIGURATIONS slow
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/packaging/packaging_test.sh" "${PROJECT_BINARY_DIR}")
endif()
